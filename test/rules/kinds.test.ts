import { dayBefore } from '../../domain/calendar.js';
import { priceOf, priceOfChange } from '../../domain/terms/price.js';
import { givesAccess, stateAt } from '../../domain/terms/term.js';
import { ZONE } from '../support/plans.js';
import { buy, buyAll, days, noon, planOf, rolling } from './terms.js';

const calendarYear = { term: { kind: 'fixed', length: 'P1Y', starts: '01-01', rollover: '10-01' } };
const schoolYear = { term: { kind: 'fixed', length: 'P1Y', starts: '09-01' } };
const summer = { term: { kind: 'season', firstDay: '2027-06-01', lastDay: '2027-08-31' } };
const lifetime = { term: { kind: 'lifetime' } };

test.each([
  [rolling('P1Y'), '2027-03-10', '2027-03-10 to 2028-03-09'],
  [rolling('P180D'), '2027-10-05', '2027-10-05 to 2028-04-01'],
  [rolling('P365D', { rollover: '10-01' }), '2027-10-05', '2027-10-05 to 2028-12-31'],
  [rolling('P365D', { rollover: '10-01' }), '2027-09-30', '2027-09-30 to 2028-09-28'],
  [rolling('P2Y', { rollover: '10-01' }), '2027-10-05', '2027-10-05 to 2029-10-04'],
  [calendarYear, '2027-09-30', '2027-09-30 to 2027-12-31'],
  [calendarYear, '2027-10-01', '2027-10-01 to 2028-12-31'],
  [{ ...calendarYear, strict: true }, '2027-10-01', '2027-10-01 to 2027-12-31'],
  [{ term: { ...calendarYear.term, length: 'P2Y' } }, '2027-10-01', '2027-10-01 to 2029-12-31'],
  [{ term: { ...schoolYear.term, rollover: '06-01' } }, '2027-10-15', '2027-10-15 to 2028-08-31'],
  [{ term: { ...schoolYear.term, rollover: '06-01' } }, '2028-06-01', '2028-06-01 to 2029-08-31'],
  [
    { term: { kind: 'fixed', length: 'P6M', starts: '01-01' } },
    '2027-08-15',
    '2027-08-15 to 2027-12-31',
  ],
  [schoolYear, '2028-02-15', '2028-02-15 to 2028-08-31'],
  [summer, '2027-04-02', '2027-06-01 to 2027-08-31'],
  [summer, '2027-07-01', '2027-07-01 to 2027-08-31'],
  [lifetime, '2027-03-10', '2027-03-10 to null'],
])('%j bought on %s runs %s', (plan, day, expected) => {
  expect(buy([], plan, day).map(days)).toEqual([expected]);
});

test.each([
  [{ strict: true }, '2027-10-05 to 2028-10-03'],
  [{ durationDays: 30, strict: true }, '2027-10-05 to 2027-11-03'],
  [{ durationDays: 30 }, '2027-10-05 to 2028-12-31'],
])('a payment that says %j runs %s', (overrides, expected) => {
  expect(
    buy([], rolling('P365D', { rollover: '10-01' }), '2027-10-05', overrides).map(days),
  ).toEqual([expected]);
});

test('a term ends, has grace and is cut off at local midnight', () => {
  const [term] = buy([], {}, '2026-07-21');
  expect(term.endsAt.toISOString()).toBe('2027-07-20T14:00:00.000Z');
  expect(dayBefore(term.cutoffAt, ZONE)).toBe('2027-09-18');
  const around = (at: Date) =>
    [-1, 0]
      .map((shift) => new Date(+at + shift))
      .map((each) => `${stateAt(term, each)} ${givesAccess(term, each)}`);
  expect([term.startsAt, term.endsAt, term.cutoffAt].map(around)).toEqual([
    ['pending false', 'active true'],
    ['active true', 'expiring true'],
    ['expiring true', 'expired false'],
  ]);
});

test('a length with a time part is exact, even across a clock change', () => {
  const paidAt = new Date('2027-10-02T15:30:00Z');
  const [term] = buy([], { ...rolling('PT2H'), grace: 'PT10M' }, paidAt);
  expect([term.startsAt, term.endsAt, term.cutoffAt].map((at) => (at - +paidAt) / 60_000)).toEqual([
    0, 120, 130,
  ]);
});

test('month ends do not drift', () => {
  const terms = buyAll(rolling('P1M'), Array(5).fill('2028-01-31'));
  expect(terms.map((term) => days(term).slice(5, 10))).toEqual([
    '01-31',
    '02-29',
    '03-31',
    '04-30',
    '05-31',
  ]);
});

test('a season that is over, or already held, cannot be bought', () => {
  expect(buy([], summer, '2027-09-01')).toBe('season_over');
  expect(buy(buy([], summer, '2027-04-02'), summer, '2027-04-03')).toBe('season_already_held');
});

test('the spring can be bought after the autumn, and the gap between them gives no access', () => {
  const season = (firstDay, lastDay) => ({
    term: { kind: 'season', firstDay, lastDay },
    grace: 'P0D',
  });
  const terms = buy(
    buy([], season('2027-09-01', '2027-11-30'), '2027-01-10'),
    season('2027-03-01', '2027-05-31'),
    '2027-01-11',
  );
  expect(terms.map(days)).toEqual(['2027-03-01 to 2027-05-31', '2027-09-01 to 2027-11-30']);
  expect(terms.some((term) => givesAccess(term, noon('2027-07-01')))).toBe(false);
});

describe('renewal of a term whose last day is 2027-07-20, with 60 days of grace', () => {
  test.each([
    ['continuous', '2027-06-01', '2027-07-21 to 2028-07-20', 'renewed'],
    ['continuous', '2027-09-18', '2027-07-21 to 2028-07-20', 'renewed'],
    ['continuous', '2027-09-19', '2027-09-19 to 2028-09-18', 'expired'],
    ['after-end', '2027-06-01', '2027-07-21 to 2028-07-20', 'renewed'],
    ['after-end', '2027-09-18', '2027-09-18 to 2028-09-17', 'renewed'],
    ['after-end', '2027-09-19', '2027-09-19 to 2028-09-18', 'expired'],
    ['from-payment', '2027-06-01', '2027-06-01 to 2028-05-31', 'renewed'],
    ['from-payment', '2027-09-18', '2027-09-18 to 2028-09-17', 'renewed'],
    ['from-payment', '2027-09-19', '2027-09-19 to 2028-09-18', 'expired'],
  ])('%s, paid %s, runs %s and leaves the old term %s', (renewal, paid, expected, state) => {
    const [old, fresh] = buyAll({ renewal }, ['2026-07-21', paid]);
    expect([days(fresh), stateAt(old, noon(paid))]).toEqual([expected, state]);
  });
});

test.each(['continuous', 'after-end', 'from-payment'])(
  'two %s payments at one moment give two terms, one after the other',
  (renewal) => {
    expect(buyAll({ renewal }, ['2027-03-10', '2027-03-10']).map(days)).toEqual([
      '2027-03-10 to 2028-03-09',
      '2028-03-10 to 2029-03-09',
    ]);
  },
);

test('a renewal that continues a term gets no rollover', () => {
  expect(buyAll(calendarYear, ['2027-02-01', '2027-11-15']).map(days)[1]).toBe(
    '2028-01-01 to 2028-12-31',
  );
  expect(
    buyAll(rolling('P1Y', { rollover: '10-01' }), ['2026-07-21', '2026-11-15']).map(days)[1],
  ).toBe('2027-07-21 to 2028-07-20');
});

test('a renewal that would lie wholly in the past starts on the day of payment', () => {
  expect(buyAll(rolling('P1M'), ['2027-01-01', '2027-03-15']).map(days)[1]).toBe(
    '2027-03-15 to 2027-04-14',
  );
});

test('nothing can follow a lifetime', () => {
  expect(buy(buy([], lifetime, '2027-03-10'), {}, '2027-04-01')).toBe('held_for_life');
});

describe('prices', () => {
  const price = (plan, day) => priceOf(planOf(plan), buy([], plan, day)[0]);

  test('a late joiner pays for the days left, and never for a rollover', () => {
    const prorated = { ...summer, price: 9200, prorate: true };
    expect(['2027-04-02', '2027-07-01', '2027-08-31'].map((day) => price(prorated, day))).toEqual([
      9200, 6200, 100,
    ]);
    expect(price({ ...summer, price: 9200 }, '2027-07-01')).toBe(9200);
    expect(
      ['2027-09-30', '2027-10-01'].map((day) =>
        price({ ...calendarYear, price: 36500, prorate: true }, day),
      ),
    ).toEqual([9300, 36500]);
  });

  test('half a minor unit rounds up', () => {
    expect(price({ ...summer, price: 1, prorate: true }, '2027-07-17')).toBe(1);
    expect(price({ ...summer, price: 1, prorate: true }, '2027-07-18')).toBe(0);
  });

  test('an upgrade costs the difference for the days left, today included', () => {
    const [bronze, silver, gold] = [36500, 73000, 109500].map((price) => planOf({ price }));
    const [term] = buy([], {}, '2027-01-01');
    expect(priceOfChange(term, { from: bronze, to: silver }, noon('2027-03-07'))).toBe(30000);
    expect(priceOfChange(term, { from: silver, to: gold }, noon('2027-06-15'))).toBe(20000);
    expect(priceOfChange(term, { from: gold, to: bronze }, noon('2027-12-31'))).toBe(-200);
  });
});
