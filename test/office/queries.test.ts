import fc from 'fast-check';
import { addToDay } from '../../domain/calendar.js';
import { givesAccess, stateAt, TERM_STATES } from '../../domain/terms/term.js';
import { openOffice } from '../support/office.js';
import { annual, configWith, plan } from '../support/plans.js';

let office;
const terms: any = {};

beforeAll(async () => {
  office = await openOffice(configWith([annual, plan('life', { term: { kind: 'lifetime' } })]));
  const buys = async (name, day, code = 'annual', details = {}) => {
    office.on(day);
    const member = name.replace(/\d/, '');
    await office.call('POST', 'members', { name: member, email: `${member}@example.org` });
    terms[name] = await office.buy(`${member}@example.org`, code, details);
  };
  await buys('gap1', '2026-01-10');
  await buys('lapsed', '2026-01-20');
  await buys('grace', '2027-05-01', 'annual', { chapter: 'north' });
  await buys('soon', '2027-06-09');
  await buys('later', '2027-06-10');
  await buys('renewed1', '2027-06-05');
  await buys('leaving', '2027-06-06');
  await buys('cancelled', '2027-07-01');
  await buys('life', '2027-08-01', 'life');
  await buys('gap2', '2027-09-01');
  await buys('renewed2', '2028-05-01');
  await office.post(`terms/${terms.cancelled.id}/cancel`);
  await office.post(`terms/${terms.leaving.id}/cancel`, { when: 'at-end' });
  terms.gift = await office.post('terms', {
    member: 'lapsed@example.org',
    plan: 'annual',
    source: 'gift',
    firstDay: '2030-01-01',
  });
  await office.post(`terms/${terms.gift.id}/cancel`);
  office.on('2028-06-01');
});

const namesOf = async (path) =>
  (await office.list(path)).map(({ id }) =>
    Object.keys(terms).find((name) => terms[name].id === id),
  );

test.each([
  ['terms?member=gap@example.org', ['gap1', 'gap2']],
  ['terms?member=renewed@example.org&current=true', ['renewed1']],
  ['terms?member=renewed@example.org&current=false', ['renewed2']],
  ['terms?state=expiring', ['grace']],
  ['terms?state=expiring&at=2027-02-01', ['gap1', 'lapsed']],
  ['terms?plan=life', ['life']],
  ['terms?chapter=north', ['grace']],
  ['terms?chapter=none&state=expiring', []],
  ['terms?source=gift', ['gift']],
  ['terms?purchasedFrom=2027-06-06&purchasedTo=2027-06-09', ['soon', 'leaving']],
  ['terms?on=2030-02-01', ['life']],
  ['terms/expiring', ['soon', 'leaving']],
  ['terms/expiring?days=8', ['soon', 'later', 'leaving']],
  ['terms/up-for-renewal', ['grace', 'soon', 'later']],
])('%s', async (path, expected) => {
  expect(await namesOf(path)).toEqual(expected);
});

test('terms by payment, and payments by member, status and day', async () => {
  const payments = await office.list(
    'payments?member=gap@example.org&status=paid&paidFrom=2027-01-01',
  );
  expect(payments).toMatchObject([{ amount: 12000, currency: 'usd', source: 'offline' }]);
  expect(await namesOf(`terms?payment=${payments[0].id}`)).toEqual(['gap2']);
  expect(await office.list('payments?status=refunded')).toEqual([]);
});

test('counts by state', async () => {
  expect(await office.get('terms/counts')).toEqual({
    pending: 1,
    active: 5,
    expiring: 1,
    expired: 2,
    renewed: 1,
    cancelled: 2,
  });
});

test('who was a member on a day, gaps included', async () => {
  const on = async (day) => (await office.list(`members?on=${day}`)).map(({ name }) => name);
  expect(await on('2027-03-10')).toEqual(['gap', 'lapsed']);
  expect(await on('2027-03-11')).toEqual(['lapsed']);
  expect(await on('2027-04-01')).toEqual([]);
  expect(await on('2027-09-01')).toContain('gap');
});

test('a search takes wildcards as text', async () => {
  expect((await office.list('members?search=LAPS')).map(({ name }) => name)).toEqual(['lapsed']);
  expect(await office.list('members?search=%25')).toEqual([]);
});

test.each(['terms', 'payments', 'members', 'messages', 'audit'])(
  '%s come in pages that miss and repeat nothing',
  async (path) => {
    const all = (await office.get(`${path}?limit=500`)).data;
    expect(all.length).toBeGreaterThan(8);
    expect(await office.list(`${path}?limit=4`)).toEqual(all);
    expect(await office.list(`${path}?limit=7&order=newest`)).toEqual(all.toReversed());
    expect(await office.refusal('GET', `${path}?limit=501`)).toBe('400 invalid_request limit');
    expect(await office.refusal('GET', `${path}?cursor=99999999999`)).toBe(
      '400 invalid_request cursor',
    );
  },
);

test('SQL and the rules agree on every state and on access, at every boundary', async () => {
  const rows = await office.database.prisma.term.findMany({ orderBy: { number: 'asc' } });
  const boundaries = rows
    .flatMap((row) => [row.startsAt, row.endsAt, row.cutoffAt, row.stopsAt])
    .filter(Boolean);
  const anyInstant = fc.oneof(
    fc
      .tuple(fc.constantFrom(...boundaries), fc.constantFrom(-1, 0))
      .map(([at, shift]) => new Date(+at + shift)),
    fc.nat(1500).map((days) => new Date(addToDay('2026-01-01', `P${days}D`))),
  );
  await fc.assert(
    fc.asyncProperty(anyInstant, async (at) => {
      const ids = async (filter) =>
        (await office.list(`terms?${filter}&at=${at.toISOString()}`)).map(({ id }) => id);
      const expected = (matches) => rows.filter(matches).map(({ id }) => id);
      for (const state of TERM_STATES)
        expect(await ids(`state=${state}`)).toEqual(expected((row) => stateAt(row, at) === state));
      expect(await ids('current=true')).toEqual(expected((row) => givesAccess(row, at)));
    }),
    { seed: 2027, numRuns: 40 },
  );
});
