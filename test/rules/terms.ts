// A membership with no database: the pure rules, driven as the ledger drives them.
import fc from 'fast-check';
import { addToDay, atLocalTime } from '../../domain/calendar.js';
import { planSchema } from '../../domain/config/plan.js';
import { conditionsOf } from '../../domain/terms/conditions.js';
import { newPurchase, withPurchase } from '../../domain/terms/purchase.js';
import { firstDayOf, lastDayOf, type Term } from '../../domain/terms/term.js';
import { annual, ZONE } from '../support/plans.js';

export const SEEDED = { seed: 2027, numRuns: 80 };

export const planOf = (overrides = {}) => planSchema.parse({ ...annual, ...overrides });
export const rolling = (length: string, more = {}) => ({
  term: { kind: 'rolling', length, ...more },
});
export const noon = (day: string, zone = ZONE) => atLocalTime(day, '12:00', zone);
export const days = (term: Term) => `${firstDayOf(term)} to ${lastDayOf(term)}`;

/** Gives the terms after a purchase, or why there is none. */
export function buy(
  held: Term[],
  plan,
  paid: string | Date,
  { zone = ZONE, ...overrides }: any = {},
): any {
  const paidAt = typeof paid === 'string' ? noon(paid, zone) : paid;
  const conditions = conditionsOf(planOf(plan), zone, overrides);
  const term = newPurchase(
    held,
    { id: `term ${held.length}`, createdAt: paidAt, paidAt },
    conditions,
  );
  return typeof term === 'string' ? term : withPurchase(held, { ...term, number: held.length + 1 });
}

export const buyAll = (plan, paid: (string | Date)[], options = {}): Term[] =>
  paid.reduce((held, day) => buy(held, plan, day, options), []);

// Santiago and Havana skip midnight itself; Lord Howe changes by half an hour.
export const anyZone = fc.constantFrom(
  'UTC',
  'Australia/Sydney',
  'America/Los_Angeles',
  'America/Santiago',
  'America/Havana',
  'Australia/Lord_Howe',
  'Asia/Kathmandu',
  'Pacific/Kiritimati',
);
export const anyDay = fc
  .noBias(fc.integer({ min: 0, max: 2000 }))
  .map((count) => addToDay('2026-01-01', `P${count}D`));
export const anyCalendarPlan = fc.record({
  term: fc.oneof(
    fc.record({
      kind: fc.constant('rolling'),
      length: fc.constantFrom('P1Y', 'P1M', 'P3M', 'P180D', 'P2W', 'P1D', 'P1M15D'),
      rollover: fc.constantFrom(undefined, '10-01'),
    }),
    fc.record({
      kind: fc.constant('fixed'),
      length: fc.constantFrom('P1Y', 'P6M', 'P2Y'),
      starts: fc.constantFrom('01-01', '09-01', '03-31'),
      rollover: fc.constantFrom(undefined, '10-01'),
    }),
  ),
  grace: fc.constantFrom('P0D', 'P7D', 'P60D'),
  renewal: fc.constantFrom('continuous', 'after-end'),
});
