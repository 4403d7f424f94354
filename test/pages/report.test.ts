import { parse } from 'csv-parse/sync';
import { endOfDay, startOfDay } from '../../domain/calendar.js';
import { holdingsOf } from '../../ledger/access/holdings.js';
import { seatedAt } from '../../ledger/records/seat-filters.js';
import { accessAt, NOT_VOID } from '../../ledger/records/term-filters.js';
import { countOf, listExpected, readReport } from '../../ledger/reports/committee-report.js';
import { headcounts, revenue } from '../../ledger/reports/figures.js';
import { listCounted, readHeadCounts } from '../../ledger/reports/head-counts.js';
import { listIncome } from '../../ledger/reports/income.js';
import { periodOf, readyPeriods, type Period } from '../../ledger/reports/period.js';
import { plan, ZONE } from '../support/plans.js';
import { signedIn } from '../support/visitor.js';
import { addCrowd, openImportedClub, openReportClub } from './report-club.js';

const YEAR = 'from=2027-01-01&to=2027-12-31';

let club, owner, south;
beforeAll(async () => {
  club = await openReportClub();
  owner = await signedIn(club, 'staff', 'owner@example.org');
  south = await signedIn(club, 'staff', 'south@example.org');
});

const all = (html: string, pattern: RegExp) => [...html.matchAll(pattern)].map(([, hit]) => hit);
const words = (html: string) => html.replace(/<[^>]+>/g, '');
const numberIn = (html: string) => Number(words(html).replace(/[^\d.]/g, ''));
const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);

/** By title, each row as its label and its cells by heading. The last row is the total. */
async function tablesOf(visitor, query: string): Promise<Record<string, any[]>> {
  const { html } = await visitor.get(`/admin/report?${query}`);
  const rowOf = (row: string) => ({
    label: /<th scope="row">(.*?)</.exec(row)[1],
    ...Object.fromEntries(
      [...row.matchAll(/<td data-label="(.*?)">(.*?)<\/td>/g)].map(([, name, cell]) => [
        name,
        { value: numberIn(cell), link: /href="(.*?)"/.exec(cell)?.[1].replaceAll('&amp;', '&') },
      ]),
    ),
  });
  return Object.fromEntries(
    all(html, /<section class="card">(.*?)<\/section>/g).map((card) => [
      /<h2>(.*?)</.exec(card)[1],
      all(card, /<tr>(<th scope="row">.*?)<\/tr>/g).map(rowOf),
    ]),
  );
}

async function rowsBehind(visitor, link?: string): Promise<string[]> {
  return link ? all((await visitor.get(link)).html, /<tr>(<td.*?)<\/tr>/g) : [];
}
const named = async (query: string, visitor = owner) =>
  (await rowsBehind(visitor, `/admin/report/members?${query}`))
    .map((row) => /members\/[\w-]+">(.*?)</.exec(row)[1])
    .sort()
    .join(', ');
const fileOf = async (visitor, query: string): Promise<string[][]> =>
  parse((await visitor.get(`/admin/report.csv?${query}`)).html, { relax_column_count: true });

test.each([
  ['start', 'Dora, Erased member, Gapp, Grace, Lars, Liv, Mo, Olga, Renee'],
  ['joined', 'Dis, Fay, Gus, Kit, Pat, Rex, Ruth, Twin, Una'],
  ['rejoined', 'Rita'],
  ['imported', ''],
  ['left', 'Dis, Dora, Erased member, Gus, Lars, Rex, Ruth'],
  ['end', 'Fay, Gapp, Grace, Kit, Liv, Mo, Olga, Pat, Renee, Rita, Twin, Una'],
  ['stayed', 'Gapp, Grace, Liv, Mo, Olga, Renee'],
  ['joined&plan=patron', 'Pat'],
  ['plan-in&plan=patron', 'Una'],
  ['plan-out&plan=annual', 'Una'],
  ['end&plan=locker', ''],
  ['ever&year=2017', 'Olga'],
  ['ever&year=2024', 'Otto'],
])('in 2027, %s is: %s', async (figure, names) => {
  expect(await named(`${YEAR}&figure=${figure}`)).toBe(names);
});

test('each leaver has the reason that their membership ended', async () => {
  const why = async (query: string, visitor = owner) =>
    (await rowsBehind(visitor, `/admin/report/members?figure=left&${query}`))
      .map((row) => /members\/[\w-]+">(.*?)<.*badge \w+">(.*?)</.exec(row).slice(1).join(': '))
      .sort();
  expect(await why(YEAR)).toEqual([
    'Dis: Dispute lost',
    'Dora: Deceased',
    'Erased member: Lapsed',
    'Gus: Seat ran out',
    'Lars: Lapsed',
    'Rex: Seat released',
    'Ruth: Refunded',
  ]);
  await club.post('staff', { email: 'north@example.org', role: 'read-only', chapters: ['north'] });
  const north = await signedIn(club, 'staff', 'north@example.org');
  expect(await why('from=2028-01-01', north)).toContain('Una: Moved to another chapter');
});

test('a change of plan or chapter counts from its day', async () => {
  expect(await named('from=2027-01-01&to=2027-08-31&figure=end&plan=patron')).toBe('Pat');
  expect(await named('from=2027-01-01&to=2027-09-01&figure=end&plan=patron')).toBe('Mo, Pat, Una');
  expect(await named('from=2028-01-01&figure=chapter-in&chapter=south')).toBe('Una');
});

test('the file has the same figures, and a name in it is no formula', async () => {
  const lines = (await fileOf(owner, YEAR)).map((line) => line.join());
  expect(lines).toEqual(
    expect.arrayContaining([
      'Plan,At the start,Joined,Rejoined,Moved in,Moved out,Left,At the end',
      "'=Patron,0,1,0,1,0,0,2",
      'All members,9,9,1,1,1,7,12',
      '2026,8,5,63%,8,5,63%',
      'Cheque,2,160.00,0.00,160.00',
      'Online, by Stripe,1,120.00,120.00,0.00',
      "'=Patron,3,685.00,5.00,680.00",
      // Sue has the price that she subscribed at, and Max the plan's.
      'Monthly,2,0.00,132.00,120.00,252.00',
    ]),
  );
});

test('sums in two currencies are not added', async () => {
  const tables = await tablesOf(owner, 'from=2025-01-01&to=2025-12-31');
  expect(tables['Income by plan'].at(-1).Income.value).toBe(120);
  const { Income, Payments } = tables['Income by plan, in EUR'].at(-1);
  expect([Income.value, (await rowsBehind(owner, Payments.link)).length]).toEqual([90, 1]);
});

test("a chapter's staff see their own, and money needs the right to read payments", async () => {
  expect(await named(`${YEAR}&figure=ever`, south)).toBe('Liv, Twin');
  expect(await named(`${YEAR}&figure=end&chapter=north`, south)).toBe('');
  const file = (await fileOf(south, YEAR)).join('\n');
  expect(file).toContain('Harbour Rowing Club, South Bay only');
  expect(file).toContain('All income,2,240.00,0.00,240.00');
  expect(file).not.toMatch(/North|Family|Monthly/);
  const reading = await club.ledger.read({ actor: 'key', scopes: ['members:read'] });
  expect((await readReport(reading, periodOf(reading, {}) as Period)).money).toBeNull();
});

test("a period stops at today, and follows the club's own year", async () => {
  const shown = async (query) => words((await owner.get(`/admin/report?${query}`)).html);
  expect(await shown('')).toContain('1 January 2028 to 15 June 2028');
  expect(await shown('from=1900-01-01&to=9999-12-31')).toContain('1900 to 15 June 2028');
  expect(await shown('from=9999-12-31')).toContain('That period has not begun yet.');
  expect(await shown('to=1900-01-01')).toContain('There were no members in this period.');
  expect((await owner.get('/admin/report.csv?from=2027-02-01&to=2027-01-01')).status).toBe(422);

  const reading = await club.ledger.read();
  const plans = [plan('year', { term: { kind: 'fixed', length: 'P1Y', starts: '09-01' } })];
  expect(readyPeriods({ ...reading, config: { ...reading.config, plans } })).toEqual({
    'This membership year': { from: '2027-09-01', to: '2028-06-15' },
    'Last membership year': { from: '2026-09-01', to: '2027-08-31' },
    'This year': { from: '2028-01-01', to: '2028-06-15' },
    'Last year': { from: '2027-01-01', to: '2027-12-31' },
    'Past 12 months': { from: '2027-06-16', to: '2028-06-15' },
    'Last month': { from: '2028-05-01', to: '2028-05-31' },
  });
});

describe('a club that has just imported its list', () => {
  let fresh;
  beforeAll(async () => {
    fresh = await openImportedClub();
  });
  const who = async (from, to, figure, more = {}, viewer = undefined) => {
    const reading = await fresh.ledger.read(viewer);
    const period = periodOf(reading, { from, to }) as Period;
    const { data } = await listCounted(reading, period, { figure, ...more }, { limit: 50 });
    return data
      .map(({ name }) => name)
      .sort()
      .join(', ');
  };

  test.each([
    ['2027-01-01', '2027-12-31', 'start', 'Ann, Bob, Kid, Lap'],
    ['2027-01-01', '2027-12-31', 'joined', 'Baby, New, Sue, Unknown'],
    ['2027-01-01', '2027-12-31', 'rejoined', 'Gap'],
    ['2027-01-01', '2027-12-31', 'imported', 'Unknown'],
    ['2027-01-01', '2027-12-31', 'stayed', 'Ann, Bob, Kid'],
    ['2027-01-01', '2027-12-31', 'plan-in', 'Ann'],
    ['2009-05-01', '2009-05-01', 'joined', 'Ann'],
    ['2009-04-30', '2009-04-30', 'end', ''],
    ['2009-05-02', '2009-05-02', 'start', 'Ann'],
  ])('from %s to %s, %s is: %s', async (from, to, figure, names) => {
    expect(await who(from, to, figure)).toBe(names);
  });

  test("the dashboard's chart has the report's counts", async () => {
    const reading = await fresh.ledger.read();
    const points = await headcounts(reading);
    expect(points[0]).toEqual({ day: '2027-01-01', count: 4 });
    for (const point of points) {
      const period = periodOf(reading, { from: point.day }) as Period;
      const figure = point === points.at(-1) ? 'end' : 'start';
      const { count } = await listCounted(reading, period, { figure }, { limit: 1 });
      expect(point).toEqual({ day: point.day, count });
    }
  });

  test('a term in another chapter still says where they were', async () => {
    const viewer = { actor: 'key', scopes: ['members:read'], chapters: ['south'] };
    expect(await who('2020-01-01', '2027-12-31', 'start', {}, viewer)).toBe('');
    expect(await who('2020-01-01', '2027-12-31', 'end', {}, viewer)).toBe('Gap');
  });

  test.each(['2027-12-31', '2028-01-29', '2028-01-30'])(
    'on %s, a monthly subscription of the 31st renews twelve times',
    async (day) => {
      fresh.on(day);
      const { data } = await listExpected(
        await fresh.ledger.read(),
        { plan: 'silver' },
        { limit: 5 },
      );
      expect(data.map(({ renewals }) => renewals)).toEqual([12]);
    },
  );
});

describe('with a crowd as well', () => {
  beforeAll(() => addCrowd(club, process.env.REPORT_SEED ?? 'report'));

  test.each([
    ['the owner', 'from=2027-06-16'],
    ['a chapter', YEAR],
  ])('for %s, rows and columns add up, and each count is its list', async (who, query) => {
    const visitor = who === 'the owner' ? owner : south;
    const tables = await tablesOf(visitor, query);
    expect(Object.keys(tables)).toHaveLength(6);
    for (const row of [...tables['Members by plan'], ...tables['Members by chapter']]) {
      const of = (...names) => sum(names.map((name) => row[name]?.value ?? 0));
      expect(of('At the start', 'Joined', 'Rejoined', 'Moved in')).toBe(
        of('Moved out', 'Left', 'At the end'),
      );
    }
    for (const rows of Object.values(tables)) {
      const total = rows.at(-1);
      for (const name of Object.keys(total).filter((name) => !/^(label|Share)/.test(name)))
        expect(sum(rows.slice(0, -1).map((row) => row[name].value))).toBeCloseTo(total[name].value);
      for (const { label, ...row } of rows)
        for (const { value, link } of Object.values<any>(row).filter(({ link }) => link)) {
          const listed = await rowsBehind(visitor, link);
          expect([label, link, new Set(listed).size]).toEqual([label, link, value]);
          const money = row.Received ?? row.Expected;
          const amounts = listed.map((each) => numberIn(/\$[\d,.]+/.exec(each)?.[0] ?? ''));
          if (money) expect(sum(amounts)).toBeCloseTo(money.value);
        }
    }
  });

  test('pages of a list neither drop nor repeat a row', async () => {
    const reading = await club.ledger.read();
    const period = periodOf(reading, {}) as Period;
    for (const list of [
      (page) => listCounted(reading, period, { figure: 'end' }, page),
      (page) => listIncome(reading, period, {}, page),
      (page) => listExpected(reading, {}, page),
    ]) {
      const first = await list({ limit: 2 });
      const rest = await list({ limit: 50, cursor: first.nextCursor });
      expect([...first.data, ...rest.data]).toEqual((await list({ limit: 50 })).data);
      expect(first.count).toBe(2 + rest.data.length);
    }
  });

  test("the figures agree with the access check and the dashboard's", async () => {
    const reading = await club.ledger.read();
    const ids = (await reading.db.member.findMany({ where: { mergedIntoId: null } })).map(
      ({ id }) => id,
    );
    const everyone = [...(await holdingsOf(reading, ids, new Date(0))).values()];
    const withAccess = (at: Date) =>
      reading.db.member.count({
        where: {
          OR: [
            { terms: { some: { AND: [NOT_VOID, accessAt(at)] } } },
            { seats: { some: { term: NOT_VOID, AND: seatedAt(at) } } },
          ],
        },
      });
    // Before her imported term, only her day of joining says that she was a member.
    const olga = (at: Date) => Number(at < startOfDay('2027-03-01', ZONE));
    const days = [
      '2026-01-01',
      '2026-10-01',
      '2027-03-02',
      '2027-07-31',
      '2027-09-01',
      '2028-06-15',
    ];
    for (const [index, from] of days.entries())
      for (const to of days.slice(index, index + 3)) {
        const period = periodOf(reading, { from, to }) as Period;
        const report = { period, heads: await readHeadCounts(reading, period), money: null };
        const eve = new Date(+startOfDay(from, ZONE) - 1);
        const close = new Date(Math.min(+endOfDay(to, ZONE) - 1, +reading.now));
        const during = everyone.filter(({ sources }) =>
          sources.some(
            ({ from, until }) => from <= close && (!until || (until > eve && until > from)),
          ),
        );
        const of = (...figures) => sum(figures.map((figure) => countOf(report, { figure })));
        expect([from, to, of('start'), of('end')]).toEqual([
          ...[from, to],
          (await withAccess(eve)) + olga(eve),
          (await withAccess(close)) + olga(close),
        ]);
        expect(of('start', 'joined', 'rejoined')).toBe(during.length + olga(close));
        expect(of('left', 'end')).toBe(during.length + olga(close));
      }
    const income = (await tablesOf(owner, 'from=2027-06-16'))['Income by method'].at(-1).Income;
    expect([{ currency: 'usd', amount: Math.round(income.value * 100) }]).toEqual(
      await revenue(reading),
    );
  });

  test('renewing everyone on their last day brings in what was expected', async () => {
    const expected = (await tablesOf(owner, ''))['Renewals in the next twelve months'].at(-1);
    const { now } = await club.ledger.read();
    const where = {
      ...{ followed: false, cancellation: null, autoRenews: false, planCode: { not: 'guest' } },
      ...{ accessEndsAt: { gt: now }, endsAt: { lte: startOfDay('2029-06-15', ZONE) } },
      member: { left: null, erasedAt: null },
    };
    let paid = 0;
    for (
      let term;
      (term = await club.database.prisma.term.findFirst({ where, orderBy: { endsAt: 'asc' } }));
    ) {
      club.on(new Date(Math.max(+now, term.endsAt - 1)).toISOString());
      paid += (await club.post(`terms/${term.id}/renew`)).amount;
    }
    expect(expected['Owed now'].value).toBeGreaterThan(0);
    expect(paid / 100).toBeCloseTo(expected.Expected.value - expected.Automatic.value);
  });
});
