import { fillSampleClub, openSampleClub } from '../../cli/demo/sample-club.js';
import { checkBooks } from '../../cli/doctor/books.js';
import { openOffice } from '../support/office.js';
import { configWith, plan } from '../support/plans.js';
import { signedIn } from '../support/visitor.js';
import { checkDaily, findingsOf } from './findings.js';

const calendar = { kind: 'fixed', length: 'P1Y', starts: '01-01' };
const CONFIG = configWith([
  plan('annual', { track: 'club' }),
  plan('monthly', { track: 'club', price: 1000, term: { kind: 'rolling', length: 'P1M' } }),
  plan('life', { track: 'club', price: 200000, term: { kind: 'lifetime' } }),
  plan('calendar', { term: calendar }),
  plan('prorated', { term: { ...calendar, rollover: '10-01' }, prorate: true }),
  plan('rollover', { term: { kind: 'rolling', length: 'P1Y', rollover: '10-01' } }),
  plan('summer', { term: { kind: 'season', firstDay: '2028-06-01', lastDay: '2028-08-31' } }),
  plan('restart', { renewal: 'from-payment' }),
]);

let club, ada;
beforeEach(async () => {
  club = await openOffice(CONFIG);
  club.on('2027-03-10');
  ada = await club.member('Ada');
});

const sql = (text: string, ...values) => club.database.pool.query(text, values);
const marks = () => club.database.prisma.booksMark.count();
const cutToADay = ({ id }) =>
  sql(`UPDATE term SET ends_at = starts_at + interval '1 day' WHERE id = $1`, id);

async function expectAtOnce(...findings: string[]) {
  expect(await findingsOf(club)).toEqual(findings);
  expect(await findingsOf(club, 'attention')).toEqual(findings);
}

async function mergeIn(plan: string) {
  const duplicate = (await club.post('members', { name: 'A. L.' })).id;
  await club.buy(duplicate, plan);
  await club.post(`members/${ada}/merge`, { duplicate });
}

test('a sound club has no findings, on any day', async () => {
  const joins = async (name, code = 'annual', details = {}) =>
    club.buy(await club.member(name), code, details);
  const renew = async ({ id }) => (await club.post(`terms/${id}/renew`)).term;
  await renew(await joins('MidYear', 'calendar'));
  await renew(await joins('Prorated', 'prorated'));
  await joins('Season', 'summer');
  await joins('OwnLength', 'annual', { durationDays: 10 });
  const [restart, inGrace] = [await joins('Restart', 'restart'), await joins('Grace')];
  const nearest = await joins('Nearest', 'calendar');
  await club.patch(`terms/${nearest.id}`, { lastDay: '2028-03-09' });
  await renew(nearest);
  await club.patch(`terms/${(await joins('Cut')).id}`, { lastDay: '2027-03-20' });
  await club.patch(`terms/${(await joins('Later')).id}`, { firstDay: '2028-01-01' });
  const extended = await joins('Extended', 'calendar');
  await renew(extended);
  await club.post(`terms/${extended.id}/extend`, { months: 3 });
  const cancelled = await joins('Cancelled');
  await renew(cancelled);
  await club.post(`terms/${cancelled.id}/cancel`, { when: 'now' });
  for (const act of ['void', 'refund']) {
    const term = await joins(`Has-${act}`);
    const [payment] = await club.list(`payments?member=${term.member}`);
    await renew(term);
    await club.post(`payments/${payment.id}/${act}`);
  }
  await club.post(`terms/${(await joins('ToLife')).id}/change-plan`, { plan: 'life', when: 'now' });
  const given = { member: (await joins('Given')).member, plan: 'annual', firstDay: '2027-06-01' };
  await club.post('terms', given);
  const moved = await renew(await joins('Moved', 'annual', { chapter: 'north' }));
  await club.patch(`terms/${moved.id}`, { chapter: 'south' });
  const both = await joins('Both', 'calendar', { chapter: 'north' });
  await expectAtOnce();

  club.on('2027-11-01');
  await joins('RolledOver', 'rollover');
  await joins('FixedRolledOver', 'prorated');
  club.on('2028-01-01');
  await club.buy(both.member, 'calendar', { chapter: 'south' });
  await expectAtOnce();
  club.on('2028-02-20');
  await renew(restart);
  club.on('2028-04-30');
  await renew(inGrace);
  for (const day of ['2028-04-30', '2028-07-01', '2031-01-01']) {
    club.on(day);
    await expectAtOnce();
  }
  expect(await checkBooks(await club.ledger.read())).toMatchObject({ level: 'ok' });
});

test("the demo's club has no findings", async () => {
  club = await openOffice(configWith([]));
  const services: any = { ledger: club.ledger, publicUrl: club.url };
  await openSampleClub(services);
  await fillSampleClub(services, new AbortController().signal, 40);
  expect((await club.list('payments')).length).toBeGreaterThan(40);
  expect(await club.list('books')).toEqual([]);
});

test('an ordinary payment or renewal leaves nothing to check, and neither does a dry run', async () => {
  const term = await club.buy(ada);
  await club.post(`terms/${term.id}/renew`);
  const [payment] = await club.list('payments');
  await club.post(`payments/${payment.id}/void?dryRun=true`);
  expect(await marks()).toBe(0);
  await club.post(`payments/${payment.id}/void`);
  expect(await marks()).toBeGreaterThan(0);
  await checkDaily(club);
  expect(await marks()).toBe(0);
});

test('damage shows in the books at once, and needs attention from the daily check until it is mended', async () => {
  const term = await club.buy(ada);
  await cutToADay(term);
  expect(await club.list('books')).toMatchObject([
    {
      code: 'short_term',
      member: term.member,
      term: term.id,
      reason: expect.stringContaining(
        'paid on 10 March 2027 should give 366 days, but gives 1 day',
      ),
    },
  ]);
  expect(await checkBooks(await club.ledger.read())).toMatchObject({
    level: 'warning',
    fact: 'The books check has 1 finding.',
  });
  expect(await checkDaily(club)).toEqual({ members: 1, findings: 1 });
  const [item] = await club.list('attention');
  expect(item).toMatchObject({ kind: 'finding', code: 'short_term', canRetry: true });

  await club.post(`attention/${item.id}/retry`);
  expect(await club.terms(ada)).toEqual(['2027-03-10 to 2028-03-09 active']);
  await expectAtOnce();
});

test('a year that release 0.1 shortened by extending the one ahead gets its days back', async () => {
  const first = await club.buy(ada, 'calendar', { paidAt: '2027-01-01' });
  const second = await club.buy(ada, 'calendar');
  await club.post(`terms/${first.id}/extend`, { months: 3 });
  await sql(`UPDATE term SET ends_at = sold_ends_at WHERE id = $1`, second.id);
  await sql(`UPDATE term SET sold_starts_at = starts_at, sold_ends_at = ends_at, pins = '{}',
               sold_with_edits = NULL, sold_in_days = pins ? 'months'`);
  const [finding, ...others] = await club.list('books');
  expect([finding.term, others]).toEqual([second.id, []]);
  expect(finding.reason).toContain('should give 366 days, but gives 275 days');
  await club.post(`attention/${finding.id}/retry`);
  expect(await club.terms(ada)).toEqual([
    '2027-01-01 to 2028-03-31 renewed',
    '2028-04-01 to 2029-04-01 pending',
  ]);
});

test('a merge that makes paid terms overlap is flagged, and a retry puts them end to end', async () => {
  await club.buy(ada);
  club.on('2027-05-10');
  await mergeIn('annual');
  await expectAtOnce('ada paid_twice');

  await club.post('staff', { email: 'clerk@example.org', role: 'staff' });
  const clerk = await signedIn(club, 'staff', 'clerk@example.org');
  const [{ id, term, payment }] = await club.list('attention');
  expect((await clerk.get('/admin')).html).toContain('1 thing needs attention');
  const { html } = await clerk.get('/admin/attention');
  expect(html).toContain(`href="/admin/terms/${term}"`);
  expect(html).toContain(`href="/admin/payments/${payment}"`);
  await clerk.post('/admin/attention/retry', { id });
  expect(await club.terms(ada)).toEqual([
    '2027-03-10 to 2028-03-09 renewed',
    '2028-03-10 to 2029-03-09 pending',
  ]);
  await expectAtOnce();
});

test('a paid term under a life term is flagged until it is refunded', async () => {
  await club.buy(ada, 'life');
  club.on('2027-05-10');
  await mergeIn('annual');
  await expectAtOnce('ada paid_twice');
  const year = (await club.list('payments')).find(({ plan }) => plan === 'annual');
  await club.post(`payments/${year.id}/refund`);
  await expectAtOnce();
});

test('a renewal that starts on the day of payment is flagged when it was not due', async () => {
  await club.buy(ada, 'restart');
  club.on('2027-05-10');
  await club.buy(ada, 'restart');
  await expectAtOnce('ada paid_twice');
});

test('a mistyped payment whose term was cancelled is flagged until it is voided', async () => {
  const wrong = await club.post('payments', { member: ada, plan: 'annual', amount: 180000 });
  await club.post(`terms/${wrong.term.id}/cancel`, { when: 'now' });
  await expectAtOnce();
  await club.buy(ada, 'annual', { amount: 18000 });
  await expectAtOnce('ada cancelled_and_paid_again');
  const [{ id, payment }] = await club.list('books');
  expect(payment).toBe(wrong.id);
  expect(await club.refusal('POST', `attention/${id}/retry`, {})).toBe('409 nothing_to_retry');
  await club.post(`payments/${wrong.id}/void`);
  await expectAtOnce();
});

test('money with no term is a finding only if no flag says so, and none was dismissed', async () => {
  await club.buy(ada, 'life');
  const { id } = await club.post('payments', { member: ada, plan: 'annual' });
  await checkDaily(club);
  expect(await findingsOf(club, 'attention')).toEqual(['ada held_for_life']);
  await sql('UPDATE payment SET flag = NULL');
  expect(await findingsOf(club)).toEqual(['ada payment_without_term']);
  await club.post(`attention/${(await club.list('books'))[0].id}/retry`);
  await club.post(`attention/${id}/dismiss`);
  await club.post(`members/${await club.member('Ann')}/merge`, { duplicate: ada });
  await expectAtOnce();
});

test('someone who waits behind a gap that nobody chose gets their whole term from today', async () => {
  const { id } = await club.buy(ada);
  await sql(
    `UPDATE term SET starts_at = starts_at + interval '2 years', ends_at = ends_at + interval '2 years',
       cutoff_at = cutoff_at + interval '2 years', access_ends_at = access_ends_at + interval '2 years',
       pins = '{"start": {"at": "2029-03-09T13:00:00.000Z", "yields": true, "kept": true}}' WHERE id = $1`,
    id,
  );
  club.on('2027-04-01');
  expect(await findingsOf(club)).toEqual(['ada no_access']);
  await club.post(`attention/${(await club.list('books'))[0].id}/retry`);
  expect(await club.terms(ada)).toEqual(['2027-04-01 to 2028-03-31 active']);
});

test('a dismissal is audited, and hides that finding alone', async () => {
  const [year, other] = [await club.buy(ada), await club.buy(ada, 'calendar')];
  await cutToADay(year);
  await club.post(`attention/${(await club.list('books'))[0].id}/dismiss`, { reason: 'Agreed' });
  await checkDaily(club);
  await expectAtOnce();
  expect(await club.list(`audit?member=${ada}`)).toContainEqual(
    expect.objectContaining({ action: 'finding.dismissed', term: year.id }),
  );
  await cutToADay(other);
  expect(await club.list('books')).toMatchObject([{ code: 'short_term', term: other.id }]);
});

test('findings are paged, behind flagged payments where they need attention', async () => {
  for (const member of [ada, await club.member('Ben')])
    for (const code of ['annual', 'calendar']) await cutToADay(await club.buy(member, code));
  await club.buy(ada, 'restart', { quantity: 2 });
  await checkDaily(club);
  const all = (await club.get('books')).data;
  expect(all).toHaveLength(4);
  expect(await club.list('books?limit=1')).toEqual(all);
  expect(await club.list('books?limit=3&order=newest')).toEqual(all.toReversed());
  expect((await club.list('attention?limit=1')).map(({ id }) => id)).toEqual([
    (await club.list('payments?flagged=true'))[0].id,
    ...all.map(({ id }) => id),
  ]);
  for (const path of ['books?cursor=7', 'books?cursor=99999999999.x', 'attention?cursor=finding.'])
    expect(await club.refusal('GET', path)).toBe('400 invalid_request cursor');
});

test("a chapter's staff and members are refused", async () => {
  await cutToADay(await club.buy(ada, 'annual', { chapter: 'north' }));
  const [{ id }] = await club.list('books');
  await club.post('staff', { email: 'north@example.org', role: 'staff', chapters: ['north'] });
  for (const owner of ['staff/north@example.org', `members/${ada}`]) {
    const caller = club.as((await club.post(`${owner}/tokens`)).token);
    expect(await caller.refusal('GET', 'books')).toMatch(/^403/);
    for (const act of ['retry', 'dismiss'])
      expect(await caller.refusal('POST', `attention/${id}/${act}`, {})).toMatch(/^403/);
  }
});

test('the check waits for no lock on a member', async () => {
  await cutToADay(await club.buy(ada));
  const holder = await club.database.pool.connect();
  try {
    await holder.query('BEGIN; SELECT FROM member FOR UPDATE; SELECT FROM term FOR UPDATE');
    expect(await checkDaily(club)).toEqual({ members: 1, findings: 1 });
  } finally {
    await holder.query('ROLLBACK');
    holder.release();
  }
});
