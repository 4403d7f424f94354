import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { LIMITS } from '../../domain/files/table.js';
import { ADMIN_KEY } from '../support/api.js';
import { csv, manyRows, notesOf, openDesk, refusalsOf } from './desk.js';

const HEADER = 'Email,Name,Plan,Chapter,Start,Expires';

test('a day and month that could be either stop the import until someone chooses', async () => {
  const desk = await openDesk();
  const stopped = await desk.take(csv(HEADER, 'ada@example.org,Ada,annual,,2019-04-23,03/04/2027'));
  expect(stopped).toMatchObject({ state: 'failed', error: { code: 'date_order_ambiguous' } });
  expect(stopped.error.message).toMatch(
    /^Line 2: "03\/04\/2027" under "Expires" could be 3 April 2027 or 4 March 2027.*--date-order dmy or mdy/,
  );
  expect(await desk.roster()).toEqual([]);

  await desk.finish((await desk.post(`imports/${stopped.id}/repeat`, { dateOrder: 'dmy' })).id);
  expect(await desk.roster()).toEqual([
    'ada@example.org Ada: annual 2019-04-23 to 2027-04-03 active',
  ]);
});

test('each column settles its own order, from any of its rows', async () => {
  const desk = await openDesk();
  const rows = [
    'ada@example.org,Ada,annual,,03/04/2020,03/04/2027',
    'bo@example.org,Bo,annual,,13/04/2020,04/13/2027',
  ];
  await desk.take(csv(HEADER, ...rows));
  expect((await desk.roster())[0]).toBe(
    'ada@example.org Ada: annual 2020-04-03 to 2027-03-04 active',
  );

  const mixed = csv(HEADER, ...rows, 'cy@example.org,Cy,annual,,,13/04/2027');
  expect((await desk.take(mixed)).error.message).toMatch(
    /day first on line 4.*month first on line 3/,
  );
});

test('refused rows leave nothing behind, and come back as a file to mend', async () => {
  const desk = await openDesk();
  const report = await desk.take(
    csv(
      HEADER,
      'ada@example.org,Ada,annual,,,2027-12-31',
      'bo@example.org,=Bo,Gold,,,2027-12-31',
      'cy@example.org,Cy,annual,"[""north"",""Atlantis""]",,2027-12-31',
      'di@example.org,Di,annual,,,',
      'ed at example.org,Ed,annual,,,2027-12-31',
      'flo@example.org,Flo,annual,,,2027-02-30',
      'gus@example.org,Gus,annual,,2028-01-01,2027-12-31',
      'hal@example.org,Sample, Hal,annual,,,2027-12-31',
      ',,annual,,,2027-12-31',
    ),
  );
  expect(refusalsOf(report)).toEqual(
    [
      '3: There is no plan "Gold"',
      '4: There is no chapter "Atlantis"',
      '5: There is no end date',
      '6: The email "ed at example.org" must be an email address',
      '7: "2027-02-30" under "Expires" is not a day',
      '8: The term ends (2027-12-31) before it starts (2028-01-01)',
      '9: The row has more cells than the header',
      '10: The row has neither an email nor a name',
    ].map((start) => expect.stringContaining(start)),
  );
  expect(await desk.roster()).toHaveLength(1);

  const file = await desk.get(`imports/${report.id}/refused.csv`);
  expect(file).toMatch(/^Refused line,Refused because,Email,.*\r\n3,.*,bo@example.org,'=Bo,Gold,/);
  const again = await desk.take(file.replace(',Gold,', ',annual,').replace('Sample,Hal', 'Hal'));
  expect(again.outcomes).toMatchObject({ created: 2, refused: 6 });
  expect((await desk.get('members/bo@example.org')).name).toBe('=Bo');
  expect((await desk.get(`imports/${again.id}/refused.csv`)).split('\r\n')[0]).toBe(
    file.split('\r\n')[0],
  );
});

test('what would refuse every row is said once', async () => {
  const desk = await openDesk();
  const stop = async (header: string, query = '') =>
    (await desk.take(csv(header, 'a@example.org'), query)).error?.code;
  expect(await stop('Email,Expires')).toBe('plan_required');
  expect(await stop('Email,Good through', 'plan=annual')).toBe('end_column_missing');
  expect(await stop('Name,Plan,Expires')).toBe('email_column_missing');
  expect(await stop('Email,Plan,Expires,expires')).toBe('column_repeated');
  expect(await stop('Email,Plan', 'mapping={columns: {end: Until}}')).toBe('column_missing');
  expect(await desk.refusal('POST', 'imports?plan=gold', 'Email')).toBe('404 plan_not_found');
  expect(await desk.refusal('POST', 'imports', '\n \n')).toBe('400 file_unreadable');
  expect(await desk.refusal('POST', 'imports?mapping={colums: 1}', 'Email')).toBe(
    '400 invalid_request mapping.colums',
  );
  expect(await stop('Email', 'membersOnly=true')).toBeUndefined();
  expect(await desk.roster()).toEqual(['a@example.org']);
});

test('a file that breaks off part of the way leaves no rows, and a huge one is not read', async () => {
  const desk = await openDesk();
  expect(await desk.refusal('POST', 'imports', `${manyRows(6000)}"open`)).toBe(
    '400 file_unreadable',
  );
  expect(await desk.sql('SELECT line FROM import_row UNION SELECT number FROM import')).toEqual([]);

  const headers = { authorization: `Bearer ${ADMIN_KEY}`, 'content-length': LIMITS.fileBytes + 1 };
  const answer: any = await new Promise((resolve, reject) =>
    request(`${desk.url}/api/v1/imports`, { method: 'POST', headers }, resolve)
      .on('error', reject)
      .flushHeaders(),
  );
  expect([answer.statusCode, JSON.parse(await text(answer)).code]).toEqual([413, 'file_too_large']);
});

test('a dry run saves nothing, and says exactly what the import then does', async () => {
  const desk = await openDesk();
  await desk.post('members', { email: 'M1@example.org' });
  // The last rows are about people of the first batch.
  const file =
    manyRows(600) +
    csv(
      'M0@EXAMPLE.ORG,Member 0 (Captain),annual,2098-12-31',
      'm2@example.org,,annual,2097-12-31',
      'x,X,annual,',
    );
  const before = await desk.books();
  const preview = await desk.take(file, 'dryRun=true');
  expect(await desk.books()).toEqual(before);
  expect(preview.outcomes).toEqual({
    created: 599,
    changed: 2,
    unchanged: 1,
    skipped: 0,
    refused: 1,
  });
  expect(notesOf(preview)['other-name']).toEqual([602]);
  expect(preview.columns[3]).toEqual({
    header: 'Expires',
    field: 'end',
    readAs: 'last day, included',
  });
  expect(preview.samples[0]).toMatchObject({
    line: 2,
    name: 'Member 0',
    terms: [{ plan: 'annual', firstDay: '2027-02-01', lastDay: '2098-12-31', state: 'active' }],
  });

  const done = await desk.finish((await desk.post(`imports/${preview.id}/repeat`)).id);
  const { outcomes, effects, notes, samples, rejected } = preview;
  expect(done).toMatchObject({ dryRun: false, outcomes, effects, notes, samples, rejected });
  expect(await desk.sql('SELECT count(*)::int FROM term')).toEqual([{ count: effects.terms }]);
  expect(await desk.refusal('POST', `imports/${done.id}/repeat`)).toBe('409 import_not_repeatable');
});

test('one address on too many rows is refused, and the rest go on', async () => {
  const desk = await openDesk();
  const shared = 'office@example.org,Someone,annual,2027-12-31\n'.repeat(
    LIMITS.rowsOfOneMember + 1,
  );
  const { outcomes } = await desk.take(manyRows(2) + shared);
  expect(outcomes).toMatchObject({ created: 2, refused: LIMITS.rowsOfOneMember + 1 });
});
