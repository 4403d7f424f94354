// The upgrade test passes when it finds nothing, so these show that it can find something.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Argument, Command, Option } from 'commander';
import { readSettings } from '../../cli/process/settings.js';
import { newDatabase } from '../support/database.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { lostFromAnswer } from './answers.js';
import { offersOf } from './command-tree.js';
import { uncorrected } from './corrections.js';
import { lostFromOpenApi } from './openapi.js';
import { dump } from './recorder/dump.js';
import { readRecorded } from './recordings.js';
import { declaredIn, lostNames, settingsAmong } from './surface.js';

describe('answers', () => {
  const answer = (body, more = {}) => ({
    caller: 'admin',
    path: '/terms',
    status: 200,
    type: 'application/json',
    body,
    ...more,
  });
  const lost = (was, is) =>
    lostFromAnswer(was, is).map((line) => line.replace('GET /terms as admin: ', ''));
  const term = { lastDay: '2027-03-09', notes: null };

  test.each([
    ['a new field', [{ ...term, more: 1 }], []],
    [
      'a changed value',
      [{ ...term, lastDay: '2027-03-10' }],
      ['body.data[0].lastDay was "2027-03-09", and is "2027-03-10"'],
    ],
    ['a lost null', [{ lastDay: term.lastDay }], ['body.data[0].notes is gone']],
    ['a filled null', [{ ...term, notes: {} }], ['body.data[0].notes was null, and is {}']],
    ['a lost row', [], ['body.data had 1 items, and has 0']],
    ['a row too many', [term, term], ['body.data had 1 items, and has 2']],
  ])('%s', (_, data, expected) => {
    expect(lost(answer({ data: [term] }), answer({ data }))).toEqual(expected);
  });

  test('the reasons for access may come in any order, but must be the same', () => {
    const access = (...terms: string[]) => answer({ reasons: terms.map((id) => ({ term: id })) });
    expect(lost(access('a', 'b'), access('b', 'a'))).toEqual([]);
    expect(lost(access('a', 'b'), access('c', 'a'))).toEqual([
      'body.reasons[1].term was "b", and is "c"',
    ]);
  });

  test('a key that no longer works', () => {
    expect(lost(answer(term), answer({}, { status: 401 }))).toEqual(['status was 200, and is 401']);
  });

  test('a CSV file may gain a column, but not lose one or change a cell', () => {
    const csv = (text: string) => answer(text, { type: 'text/csv' });
    expect(lost(csv('a,b\n1,2\n'), csv('a,b,c\n1,2,3\n'))).toEqual([]);
    expect(lost(csv('a,b\n'), csv('a\n'))).toEqual(['columns.b is gone']);
    expect(lost(csv('a,b\n1,2\n'), csv('a,b\n1,3\n'))).toEqual(['rows[0].b was "2", and is "3"']);
  });
});

describe('openapi.json', () => {
  const released = readRecorded('0.1', 'openapi.json.br');

  function lostAfter(edit: (parts) => unknown) {
    const today = structuredClone(released);
    const { paths, components } = today;
    const { requestBody } = paths['/api/v1/terms/{id}/cancel'].post;
    const cancel = requestBody.content['application/json'].schema;
    edit({ paths, cancel, list: paths['/api/v1/terms'].get, term: components.schemas.Term });
    return lostFromOpenApi(released, today);
  }

  const CANCEL = 'POST /api/v1/terms/{id}/cancel: body';
  const TERM = 'GET /api/v1/terms/{id}: answer 200';
  const parameter = (required: boolean) => ({ in: 'query', name: 'x', required, schema: {} });

  test.each<[string, (parts) => unknown]>([
    ['GET /api/v1/audit is gone', ({ paths }) => delete paths['/api/v1/audit']],
    ['POST /api/v1/terms is gone', ({ paths }) => delete paths['/api/v1/terms'].post],
    [
      'GET /api/v1/terms: query.plan is gone',
      ({ list }) => (list.parameters = list.parameters.filter(({ name }) => name !== 'plan')),
    ],
    [
      'GET /api/v1/terms: query.x is now required',
      ({ list }) => list.parameters.push(parameter(true)),
    ],
    [`${CANCEL}.reason is gone`, ({ cancel }) => delete cancel.properties.reason],
    [`${CANCEL}.reason is now required`, ({ cancel }) => (cancel.required = ['reason'])],
    [
      `${CANCEL}.reason has a new maxLength`,
      ({ cancel }) => (cancel.properties.reason.maxLength = 1),
    ],
    [`${CANCEL}.when has lost the value at-end`, ({ cancel }) => cancel.properties.when.enum.pop()],
    [`${CANCEL}.when has another default`, ({ cancel }) => (cancel.properties.when.default = 'x')],
    [`${TERM}.lastDay is gone`, ({ term }) => delete term.properties.lastDay],
    [`${TERM}.state has lost the value cancelled`, ({ term }) => term.properties.state.enum.pop()],
    [`${TERM}.plan is no longer string`, ({ term }) => (term.properties.plan.type = 'object')],
    [
      `${TERM}.plan may now be null`,
      ({ term }) => (term.properties.plan.type = ['string', 'null']),
    ],
    [`${TERM}.id may now be left out`, ({ term }) => term.required.shift()],
  ])('%s', (line, edit) => {
    expect(lostAfter(edit)).toContain(line);
  });

  test('what is only added is no loss', () => {
    const lost = lostAfter(({ paths, cancel, list, term }) => {
      paths['/api/v1/more'] = { get: list };
      list.parameters.push(parameter(false));
      cancel.properties.when.enum.push('later');
      cancel.properties.more = term.properties.more = { type: 'string' };
      term.required.push('more');
    });
    expect(lost).toEqual([]);
  });
});

test('a lost flag, choice or subcommand, and a new required argument', () => {
  const order = (...choices: string[]) => new Option('--order <order>').choices(choices);
  const released = new Command('export')
    .addArgument(new Argument('[what]').choices(['terms', 'payments']))
    .option('-o, --output <file>')
    .option('--current')
    .addOption(order('dmy', 'mdy'))
    .addCommand(new Command('sync'));
  const today = new Command('export')
    .addArgument(new Argument('<kind>').choices(['terms', 'seats']))
    .option('--output <path>')
    .option('--current <day>')
    .addOption(order('dmy'));
  expect(lostNames('tenure', offersOf(released), offersOf(today))).toEqual([
    'tenure export with 0 arguments is gone',
    'tenure export argument 1 = payments is gone',
    'tenure export -o <> is gone',
    'tenure export --current is gone',
    'tenure export --order <> = mdy is gone',
    'tenure export sync with 0 arguments is gone',
  ]);
});

test('a setting that nothing reads', () => {
  const names = ['PORT', 'MAIL_FROM', 'NEVER_READ'];
  expect(settingsAmong(names, readSettings)).toEqual(['PORT', 'MAIL_FROM']);
});

test('a lost type, field or method of the client', async () => {
  const folder = await scratchFolder();
  async function declared(name: string, source: string) {
    await writeFile(join(folder, name), source);
    return declaredIn(join(folder, name));
  }
  const released = await declared(
    'released.d.ts',
    'export class A { b(): void; c(): void } export interface D { e: 1 } export type F = 1;',
  );
  const today = await declared('today.d.ts', 'export class A { b(): void } export interface D {}');
  expect(lostNames('export', released, today)).toEqual([
    'export A.c is gone',
    'export D.e is gone',
    'export F is gone',
  ]);
});

test('a correction excuses only what it matches, and must match something', () => {
  const corrections = [{ release: '0.1', differences: /lastDay/, reason: 'It was wrong' }];
  expect(uncorrected(['lastDay is gone', 'plan is gone'], corrections)).toEqual(['plan is gone']);
  expect(uncorrected([], corrections)).toEqual(['This correction matches nothing: It was wrong']);
});

test('a club with an empty table is not recorded', async () => {
  await expect(dump((await newDatabase()).pool)).rejects.toThrow(
    /No story leaves a row in: .*term/,
  );
});
