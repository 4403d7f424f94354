import fc from 'fast-check';
import { isDay } from '../../domain/calendar.js';
import { daysOf, readPeriod } from '../../domain/files/written-period.js';
import { renewalRate } from '../../ledger/reports/figures.js';
import { csv, notesOf, openDesk, refusalsOf, sample, SEASONS } from './desk.js';
import { workbook, xlsxRow } from './workbooks.js';

/** Gives each row a name, and the roster without the emails. */
async function termsFrom(header: string, rows: string[], query = '') {
  const desk = await openDesk(SEASONS);
  const named = rows.map((row, at) => `${'ABCDEFGH'[at]},,${row}`);
  const report = await desk.takeOnce(csv(`Name,Email,${header}`, ...named), query);
  return { desk, report, terms: await desk.roster() };
}

test('a day paid gives the term that it would have bought', async () => {
  const { terms } = await termsFrom('Plan,Date paid', [
    'annual,2026-03-14',
    'season,2026-10-01',
    'annual,',
  ]);
  expect(terms).toEqual([
    'A: annual 2026-03-14 to 2027-03-13 active',
    'B: season 2026-10-01 to 2027-08-31 active',
    'C',
  ]);
});

test('a year, a month or a season ends on its last day, and an unlikely date is refused', async () => {
  const { terms, report } = await termsFrom('Plan,Paid until', [
    'calendar,2027',
    'annual,Feb 2027',
    'season,2026/27',
    'annual,31. Mrz 2027',
    'annual,2026/27',
    'annual,1970-01-01',
    'annual,31/12/2207',
    'life,#VALUE!',
  ]);
  expect(terms).toEqual([
    'A: calendar 2027-01-01 to 2027-12-31 active',
    'B: annual 2026-03-01 to 2027-02-28 active',
    'C: season 2026-09-01 to 2027-08-31 active',
    'D: annual 2026-04-01 to 2027-03-31 active',
  ]);
  expect(refusalsOf(report)).toEqual(
    ['has no seasons', 'not a likely date', 'not a likely date', '"#VALUE!"'].map((why) =>
      expect.stringContaining(why),
    ),
  );
});

test('a column a year gives a term for each that is marked', async () => {
  const { terms, report } = await termsFrom(
    'Subs 2025,2026,2027 paid',
    ['x,,£30.00', '12/01/2025,0,no', '-,,', ',maybe,'],
    'plan=calendar&lastDay=2027-12-31',
  );
  expect(terms).toEqual([
    'A: calendar 2025-01-01 to 2025-12-31 expired',
    'A: calendar 2027-01-01 to 2027-12-31 active',
    'B: calendar 2025-01-01 to 2025-12-31 expired',
    'C',
  ]);
  expect(refusalsOf(report)).toEqual([expect.stringContaining('"maybe" under "2026"')]);
});

test('neither a recurring payer nor someone who has lapsed gets a term for life', async () => {
  const { terms, report } = await termsFrom('Plan,Expires,Billing period,Status', [
    'annual,Never,Year,',
    'monthly,Never,,',
    'monthly,9999-12-31,,',
    'life,,,Lapsed',
    'life,Never,,',
  ]);
  expect(terms).toEqual(['A', 'B', 'C', 'D', 'E: life 2027-02-01 to life active']);
  expect(notesOf(report)).toMatchObject({ 'recurring-undated': [2, 3, 4], 'ended-undated': [5] });
});

test('joining is not the start of a term, and the lapsed of an old list are not lost renewals', async () => {
  const { desk, terms } = await termsFrom('Plan,Member since,Expires', [
    'annual,01/03/2002,31/03/2027',
    'annual,01/03/2002,30/06/2026',
    'annual,01/12/2026,31/03/2027',
  ]);
  expect(terms).toEqual([
    'A: annual 2026-04-01 to 2027-03-31 active',
    'B: annual 2025-07-01 to 2026-06-30 expired',
    'C: annual 2026-12-01 to 2027-03-31 active',
  ]);
  const [first] = await desk.list('members');
  expect(first.joinedOn).toBe('2002-03-01');
  expect(await renewalRate(await desk.ledger.read())).toEqual({ renewed: 0, ended: 0 });
  await desk.buy(first.id);
  desk.on('2027-06-20');
  expect(await renewalRate(await desk.ledger.read())).toEqual({ renewed: 1, ended: 2 });
});

describe('in a workbook', () => {
  const styles = '<cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="17"/></cellXfs>';
  const cell = (day: string, style = 1) =>
    `<c s="${style}"><v>${Date.parse(day) / 86_400_000 + 25_569}</v></c>`;
  const sheet = (...rows: string[][]) =>
    workbook([['Name', 'Email', 'Expires'], ...rows].map((cells) => xlsxRow(...cells)).join(''), {
      styles,
    });

  test('a month cell means the month, a typed year is no date, and a remark is kept', async () => {
    const desk = await openDesk();
    const twice = '<c t="inlineStr"><v>Ada</v><is><t>Ada</t></is></c>';
    const file = sheet(
      [twice, '', cell('2027-12-01', 2), 'paid cash'],
      ['Bo', '', '<c s="1"><v>2027</v></c>'],
    );
    expect(refusalsOf(await desk.take(file, 'plan=annual'))).toEqual([
      expect.stringContaining('not a likely date'),
    ]);
    expect(await desk.roster()).toEqual(['Ada: annual 2027-01-01 to 2027-12-31 active']);
    expect((await desk.list('members'))[0].notes).toBe('paid cash');
  });

  // Both were saved by LibreOffice, from one sheet.
  test.each(['untidy.xlsx', 'untidy.ods'])('%s is read as it looks', async (name) => {
    const desk = await openDesk();
    const report = await desk.take(sample(name));
    expect(await desk.roster()).toEqual([
      'Mia Cole: student 2027-01-01 to 2027-12-31 cancelled',
      'ann@example.org Ann Reed: annual 2027-01-01 to 2027-12-31 active',
      'bo@example.org Bo Lee: annual 2027-01-01 to 2027-12-31 active',
      'cole@example.org Pat Cole: annual 2027-01-01 to 2027-12-31 cancelled',
      'cy@example.org Cy Ng: annual 2027-01-01 to 2027-12-31 active',
      'di@example.org Di Ott: annual 2027-01-01 to 2027-12-31 active',
    ]);
    expect(notesOf(report)).toMatchObject({
      household: [4],
      'not-a-row': [6],
      'value-in-notes': [3],
    });
    const { fields, notes } = await desk.get('members/cole@example.org');
    expect([fields, notes]).toEqual([
      { phone: '07700900123' },
      'Birthday: 2026-03-03 (year not shown)',
    ]);
    expect(report.caveat).toMatch(/^Hidden.* 7\. Struck-out.* 8\. Comments.* 9\.$/);
  });

  test('date cells beside day-first text stop the import until someone has looked', async () => {
    const desk = await openDesk();
    const stopped = await desk.take(
      sheet(['Ada', '', '25/03/2027'], ['Bo', '', cell('2027-05-03')]),
      'plan=annual',
    );
    expect(stopped.error.code).toBe('dates_half_converted');
    const ends = async (dateCells: string) => {
      const { id } = await desk.post(`imports/${stopped.id}/repeat`, { dateCells, dryRun: true });
      return (await desk.finish(id)).samples.map(({ terms }) => terms[0].lastDay);
    };
    expect(await ends('swapped')).toEqual(['2027-03-25', '2027-03-05']);
    expect(await ends('as-shown')).toEqual(['2027-03-25', '2027-05-03']);

    const rows = [
      ['Email', 'Start date', 'Expires'],
      ['cy@example.org', cell('2026-01-04'), '25/03/2027'],
    ];
    const file = workbook(rows.map((row) => xlsxRow(...row)).join(''), { styles });
    const { samples } = await desk.take(file, 'plan=annual&dateCells=swapped');
    expect(samples[0].terms[0].firstDay).toBe('2026-04-01');
  });

  test('refused rows mean in their own file what they did in the workbook', async () => {
    const desk = await openDesk();
    const rows = [
      ['Name', 'Email', 'Plan', 'Expires'],
      ['Former members'],
      ['Al Ash', '', 'Gold', '25/03/2027'],
      ['Current members'],
      ['Bo Box', '', 'Gold', cell('2027-05-03')],
    ];
    const file = workbook(rows.map((row) => xlsxRow(...row)).join(''), { styles });
    const { id } = await desk.take(file, 'dateCells=swapped');
    await desk.take((await desk.get(`imports/${id}/refused.csv`)).replaceAll(',Gold,', ',annual,'));
    expect(await desk.roster()).toEqual([
      'Al Ash: annual 2026-03-26 to 2027-03-25 cancelled',
      'Bo Box: annual 2026-03-06 to 2027-03-05 active',
    ]);
  });
});

test('whatever the text, a period is real days in order, or nothing', () => {
  const piece = fc.constantFrom(...'2026 2027 26 27 02 12 13 0 9999 / - . Feb'.split(' '), ' ');
  const rule = fc.constantFrom(...SEASONS.plans.map(({ term }) => term));
  let found = 0;
  fc.assert(
    fc.property(fc.string({ unit: piece, maxLength: 3 }), rule, (text, term) => {
      const period = readPeriod(text);
      const days = period && daysOf(period, term);
      if (!days) return;
      found += 1;
      expect([isDay(days.firstDay), isDay(days.lastDay), days.firstDay < days.lastDay]).toEqual([
        true,
        true,
        true,
      ]);
      expect(parseInt(days.lastDay)).toBe(period.year);
    }),
    { seed: 7, numRuns: 3000 },
  );
  expect(found).toBeGreaterThan(100);
});
