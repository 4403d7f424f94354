import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { addToDay, dayOf, opensADay } from '../../domain/calendar.js';
import { shareOf } from '../../domain/money.js';
import { cancel, restore, stop } from '../../domain/terms/cancellation.js';
import { layOut } from '../../domain/terms/chain.js';
import { edit, extend } from '../../domain/terms/edit.js';
import { priceOfChange } from '../../domain/terms/price.js';
import { firstDayOf, givesAccess, lastDayOf } from '../../domain/terms/term.js';
import {
  anyCalendarPlan,
  anyDay,
  anyZone,
  buy,
  buyAll,
  days,
  noon,
  planOf,
  rolling,
  SEEDED,
} from './terms.js';

const dates = (terms) =>
  terms.map(({ startsAt, endsAt, cutoffAt, accessEndsAt }) => [
    startsAt,
    endsAt,
    cutoffAt,
    accessEndsAt,
  ]);
const holds = (...args) => fc.assert((fc.property as any)(...args), SEEDED);
const someDays = fc.array(anyDay, { minLength: 1, maxLength: 5 });

function expectUnbroken(terms) {
  for (const [index, term] of terms.slice(1).entries())
    expect(term.startsAt).toEqual(terms[index].endsAt);
}

test('terms that were bought ahead never gap or overlap, however they are extended', () => {
  const extensions = fc.array(fc.tuple(fc.nat(3), fc.integer({ min: 1, max: 30 })), {
    maxLength: 3,
  });
  holds(anyCalendarPlan, anyZone, anyDay, extensions, (plan, zone, day, edits) => {
    let terms = buyAll(plan, Array(4).fill(day), { zone });
    expectUnbroken(terms);
    for (const [index, months] of edits) terms = extend(terms, terms[index], months);
    expectUnbroken(terms);
    expect(
      terms.every((term) => opensADay(term.endsAt, zone) && opensADay(term.cutoffAt, zone)),
    ).toBe(true);
  });
});

test('whenever they are paid, no two terms give access at once, and a payer always has it', () => {
  holds(anyCalendarPlan, anyZone, someDays, (plan, zone, paid) => {
    const terms = buyAll(plan, paid, { zone });
    for (const at of [
      ...paid.map((day) => noon(day, zone)),
      ...terms.map(({ startsAt }) => startsAt),
    ]) {
      expect(terms.filter((term) => givesAccess(term, at))).toHaveLength(1);
    }
  });
});

test('the order in which payments are heard of does not matter', () => {
  holds(anyCalendarPlan, someDays, (plan, paid) => {
    expect(dates(buyAll(plan, paid))).toEqual(dates(buyAll(plan, paid.toSorted())));
  });
});

test('the days are the same in every zone, whatever its clock changes', () => {
  holds(anyCalendarPlan, anyZone, someDays, (plan, zone, paid) => {
    const inDays = (zone) =>
      buyAll(plan, paid, { zone }).map((term) => `${days(term)} ${dayOf(term.cutoffAt, zone)}`);
    expect(inDays(zone)).toEqual(inDays('UTC'));
  });
});

test("the server's own time zone never matters", () => {
  const script = `
    import { freshSpan } from './dist/domain/terms/span.js';
    import { occasionsOf } from './dist/domain/messages/occasions.js';
    import { layOut } from './dist/domain/terms/chain.js';
    import { newTerm, soldAs } from './dist/domain/terms/term.js';
    import { dayInWords, dayOf } from './dist/domain/calendar.js';
    const sold = { rule: { kind: 'rolling', length: 'P1M' }, timeZone: 'America/Santiago', grace: 'P9D' };
    for (let hour = 0; hour < 9000; hour += 37) {
      const paidAt = new Date(Date.UTC(2027, 0, 1, hour));
      const [term] = layOut([newTerm({ createdAt: paidAt, paidAt, origin: 'given' }, sold, soldAs(freshSpan(sold, paidAt)))]);
      const [{ dueAt }] = occasionsOf(term, [{ anchor: 'end', offset: '-P3D' }], '09:00');
      console.log(JSON.stringify([term.startsAt, term.cutoffAt, dueAt, dayInWords(dayOf(dueAt, sold.timeZone))]));
    }`;
  const [utc, ...others] = ['UTC', 'Pacific/Kiritimati', 'America/Adak'].map((TZ) =>
    execFileSync(process.execPath, ['--input-type=module', '-e', script], {
      env: { TZ },
      encoding: 'utf8',
    }),
  );
  expect(utc).toContain(
    '["2026-12-31T03:00:00.000Z","2027-02-09T03:00:00.000Z","2027-01-27T12:00:00.000Z","27 January 2027"]',
  );
  expect(others).toEqual([utc, utc]);
});

test('saving a term unchanged never moves it, as days, as instants or as both', () => {
  const anyPlan = fc.oneof(anyCalendarPlan, fc.constant(rolling('PT30H')));
  holds(anyPlan, anyZone, someDays, fc.nat(), (plan, zone, paid, pick) => {
    const terms = buyAll(plan, paid, { zone });
    const term = terms[pick % terms.length];
    const asDays = { firstDay: firstDayOf(term), lastDay: lastDayOf(term) };
    const asInstants = { startsAt: term.startsAt, endsAt: term.endsAt, cutoffAt: term.cutoffAt };
    for (const saved of [{}, asDays, asInstants, { ...asDays, ...asInstants }])
      expect(edit(terms, term, saved)).toEqual(terms);
    expect(layOut(terms)).toEqual(terms);
  });
});

test('undoing any cancellation puts every date back, and cancelling by staff moves none', () => {
  holds(
    anyCalendarPlan,
    someDays,
    fc.nat(),
    fc.constantFrom('now', 'at-end', 'refund'),
    anyDay,
    (plan, paid, pick, how, day) => {
      const terms = buyAll(plan, paid);
      const index = pick % terms.length;
      const cancelled = (how === 'refund' ? stop : cancel)(terms, terms[index], how, noon(day));
      if (how !== 'refund') expect(cancelled.map(days)).toEqual(terms.map(days));
      expect(days(cancelled[index])).toBe(days(terms[index]));
      expect(dates(restore(cancelled, cancelled[index]))).toEqual(dates(terms));
    },
  );
});

test('extending a month at a time equals extending at once', () => {
  holds(anyDay, anyZone, fc.integer({ min: 2, max: 14 }), (day, zone, months) => {
    const terms = buy([], rolling('P1M'), day, { zone });
    let stepwise = terms;
    for (let month = 0; month < months; month += 1) stepwise = extend(stepwise, stepwise[0], 1);
    expect(stepwise.map(days)).toEqual(extend(terms, terms[0], months).map(days));
  });
});

test('prorated steps add up, to within the one rounding that each has', () => {
  const prices = fc.array(fc.nat(10_000_000), { minLength: 3, maxLength: 3 });
  holds(anyDay, fc.nat(364), prices, (day, elapsed, amounts) => {
    const [term] = buy([], {}, day);
    const [a, b, c] = amounts.map((price) => planOf({ price }));
    const step = (from, to) =>
      priceOfChange(term, { from, to }, noon(addToDay(day, `P${elapsed}D`)));
    expect(Math.abs(step(a, b) + step(b, c) - step(a, c))).toBeLessThanOrEqual(1);
    expect(step(a, b) + step(b, a)).toBe(0);
  });
});

test('a share is the nearest whole unit, even past what floating point holds', () => {
  holds(
    fc.integer({ min: 0, max: 999_999_999_999 }),
    fc.nat(36_525),
    fc.integer({ min: 1, max: 36_525 }),
    (amount, part, rest) => {
      const whole = BigInt(part + rest);
      const twiceError =
        2n * (BigInt(shareOf(amount, part, part + rest)) * whole - BigInt(amount) * BigInt(part));
      expect(twiceError > -whole && twiceError <= whole).toBe(true);
    },
  );
});
