import { plan } from '../support/plans.js';
import { CONFIG, csv, notesOf, openDesk, refusalsOf, sample } from './desk.js';

const list = (...rows: string[]) => csv('Email,Name,Plan,Expires,Parent,Quantity', ...rows);

const company = plan('company', {
  seats: [
    { plan: 'annual', count: 0, price: 100 },
    { plan: 'student', count: 1, method: 'fixed_days', days: 30 },
  ],
});
const config = { ...CONFIG, plans: [...CONFIG.plans, company] };

async function seatsOf(desk) {
  const rows = await desk.sql(`
    SELECT sitter.name || ' on ' || holder.name AS seat FROM seat
    JOIN member sitter ON sitter.id = seat.member_id
    JOIN term ON term.id = term_id JOIN member holder ON holder.id = term.member_id
    WHERE status = 'accepted' ORDER BY 1`);
  return rows.map(({ seat }) => seat);
}

/** Imports after a dry run, which must have foretold it. */
async function rehearseAndTake(desk, file) {
  const before = await desk.books();
  const { outcomes, effects, rejected, notes } = await desk.take(file, 'dryRun=true');
  expect(await desk.books()).toEqual(before);
  const report = await desk.take(file);
  expect(report).toMatchObject({ outcomes, effects, rejected, notes });
  return report;
}

test('CiviCRM: a row with a primary member is a seat, wherever that member stands', async () => {
  const desk = await openDesk();
  const report = await rehearseAndTake(desk, sample('civicrm.csv'));
  expect(report.layout).toBe('CiviCRM');
  expect(refusalsOf(report)).toEqual([expect.stringMatching(/^8: The status "Pending"/)]);
  expect(await desk.roster()).toEqual([
    'Kit Sample',
    'ada@example.org Ada Sample: family 2027-01-01 to 2027-12-31 active',
    'bo@example.org Bo Sample',
    'boats@example.org Sample Boats Ltd: annual 2026-07-01 to 2027-06-30 active',
    'cy@example.org Cy Sample: life 2001-09-14 to life active',
    'di@example.org Di Sample: annual 2026-01-01 to 2026-12-31 expiring',
    'ed@example.org Ed Sample: annual 2026-07-01 to 2027-06-30 cancelled',
  ]);
  expect(await seatsOf(desk)).toEqual(['Bo Sample on Ada Sample', 'Kit Sample on Ada Sample']);
  const access = (day: string) => desk.hasAccess('bo@example.org', day);
  expect(await Promise.all(['2026-12-31', '2027-01-01', '2028-06-01'].map(access))).toEqual([
    false,
    true,
    false,
  ]);
  expect(await desk.sql('SELECT id FROM message WHERE NOT planned')).toEqual([]);
});

test('Wild Apricot: bundles become seats, and the renewal is due the day after the last', async () => {
  const desk = await openDesk();
  const report = await rehearseAndTake(desk, sample('wild-apricot.csv'));
  expect(report.layout).toBe('Wild Apricot');
  expect(report.columns[8]).toMatchObject({
    header: 'Renewal due',
    readAs: 'the day after the last day',
  });
  expect(notesOf(report)).toEqual({ contact: [5], 'start-assumed': [2] });
  expect(await desk.roster()).toEqual([
    'ada@example.org Ada Sample: family 2027-01-01 to 2027-12-31 active',
    'bo@example.org Bo Sample',
    'boats@example.org Sample Boats Ltd: annual 2024-07-01 to 2025-06-30 expired',
    'cy@example.org Cy Sample: life 2001-09-14 to life active',
    'kit@example.org Kit Sample',
  ]);
  expect(await seatsOf(desk)).toEqual(['Bo Sample on Ada Sample', 'Kit Sample on Ada Sample']);
  expect((await desk.get('members/boats@example.org')).kind).toBe('organisation');
});

test('a row that cannot be seated is refused whole, over however many batches', async () => {
  const desk = await openDesk(config);
  const staff = Array.from(
    { length: 13 },
    (_, at) => `s${at}@example.org,S${at},,,firm@example.org,`,
  );
  const report = await rehearseAndTake(
    desk,
    list(
      ...staff,
      'firm@example.org,Firm,company,2027-12-31,,12',
      'S0@example.org,S0,,,firm@example.org,',
      'solo@example.org,Solo,annual,2027-12-31,,',
      'a@example.org,A,,,solo@example.org,',
      'b@example.org,B,,,nobody@example.org,',
      'bad@example.org,Bad,gold,2027-12-31,,',
      'c@example.org,C,,,bad@example.org,',
      'old@example.org,Old,family,2020-12-31,,',
      'd@example.org,D,,,old@example.org,',
    ),
  );
  expect(refusalsOf(report)).toEqual(
    [
      "14: The parent's term has no free seat",
      '18: The parent has no seats: give the plan "annual" seats',
      '19: The parent "nobody@example.org" is neither',
      '20: There is no plan',
      "21: The parent's row, line 20, was refused",
    ].map((start) => expect.stringContaining(start)),
  );
  expect(notesOf(report)['seat-over']).toEqual([23]);
  expect([(await seatsOf(desk)).length, (await desk.list('members')).length]).toEqual([12, 16]);
});

test('a mended row finds its parent from the earlier file, and a released seat stays released', async () => {
  const desk = await openDesk();
  const file = sample('civicrm.csv').toString();
  const { id } = await desk.take(file.replace('bo@example.org', 'bo@example'));
  await desk.take(
    (await desk.get(`imports/${id}/refused.csv`)).replace(',bo@example,', ',bo@example.org,'),
  );
  expect(await seatsOf(desk)).toEqual(['Bo Sample on Ada Sample', 'Kit Sample on Ada Sample']);

  const [seat] = await desk.list('seats?member=bo@example.org');
  await desk.post(`seats/${seat.id}/release`);
  expect((await desk.take(file)).imported).toBe(0);
  expect(await seatsOf(desk)).toEqual(['Kit Sample on Ada Sample']);
});

test('an export carries seats: their kinds, counts, own days and renewals', async () => {
  const [desk, elsewhere] = [await openDesk(config), await openDesk(config)];
  const firm = await desk.member('Firm');
  await desk.buy(firm, 'company', { seats: [{ plan: 'annual', count: 3 }] });
  await desk.take(list('bo@example.org,Bo,,,firm@example.org,', ',Kit,student,,firm@example.org,'));
  await desk.buy(firm, 'company', { seats: [{ plan: 'annual', count: 2 }] });
  for (const office of [desk, elsewhere]) office.on('2027-02-10');

  const file = await desk.get('exports/members.csv');
  expect((await rehearseAndTake(elsewhere, file)).rejected).toEqual([]);
  const seats = (office) =>
    office.sql(
      'SELECT term_id, plan_code, method, status, member_id, ends_at FROM seat ORDER BY 1, 2, 4, 5',
    );
  expect(await seats(desk)).toHaveLength(7);
  expect(await seats(elsewhere)).toEqual(await seats(desk));
  expect((await desk.take(file)).imported).toBe(0);
});
