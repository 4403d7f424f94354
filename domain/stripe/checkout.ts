// What a Checkout Session should charge, and when.
import type { Duration } from '../calendar.js';
import type { Plan } from '../config/plan.js';
import { Refusal } from '../refusal.js';
import type { Metadata } from './facts.js';

export interface Interval {
  unit: 'day' | 'week' | 'month' | 'year';
  count: number;
}

export interface Charge {
  name: string;
  unitAmount: number;
  quantity: number;
  /** Left out for a charge that is made once. */
  every?: Interval;
}

export interface Checkout {
  currency: string;
  charges: Charge[];
  /** The recurring charge begins here and not at once. */
  firstRenewal?: { at: Date; by: 'trial' | 'anchor' };
  customerId: string | null;
  email: string | null;
  metadata: Metadata;
}

const HOUR_MS = 3_600_000;
// Stripe wants a trial to end 48 hours to 730 days ahead; an hour is left for the buyer to pay.
const SHORTEST_TRIAL_MS = 49 * HOUR_MS;
const LONGEST_TRIAL_MS = 730 * 24 * HOUR_MS;
const LEAST_CHARGE = 50;

const UNITS = {
  D: { unit: 'day', most: 1095 },
  W: { unit: 'week', most: 156 },
  M: { unit: 'month', most: 36 },
  Y: { unit: 'year', most: 3 },
} as const;

export function canAutoRenew({ term }: Plan): boolean {
  return 'length' in term && asInterval(term.length) !== null;
}

export function intervalOf(plan: Plan): Interval {
  const interval = 'length' in plan.term ? asInterval(plan.term.length) : null;
  if (interval) return interval;
  throw Refusal.field(
    'cannot_auto_renew',
    'autoRenew',
    `"${plan.code}" has no length that Stripe can bill: whole days, weeks, months or years, up to three years`,
  );
}

function asInterval(length: Duration): Interval | null {
  const [, count, letter] = /^P(\d+)([DWMY])$/.exec(length) ?? [];
  const { unit, most } = UNITS[letter as keyof typeof UNITS] ?? {};
  return unit && Number(count) <= most ? { unit, count: Number(count) } : null;
}

export function firstRenewalAt(at: Date, now: Date): NonNullable<Checkout['firstRenewal']> {
  const ahead = at.getTime() - now.getTime();
  if (ahead > LONGEST_TRIAL_MS) {
    throw Refusal.field(
      'paid_too_far_ahead',
      'autoRenew',
      'can be turned on once less than two years of paid time are left',
    );
  }
  return { at, by: ahead >= SHORTEST_TRIAL_MS ? 'trial' : 'anchor' };
}

/** Spends less credit rather than leave an amount that is too small for Stripe to charge. */
export function usableCredit(price: number, credit: number): number {
  return credit >= price ? price : Math.max(Math.min(credit, price - LEAST_CHARGE), 0);
}

/** Shows the quantity on Stripe's page when the total divides by it. */
export function oneTimeCharge(name: string, total: number, quantity: number): Charge {
  if (total % quantity === 0) return { name, unitAmount: total / quantity, quantity };
  return { name: `${name} × ${quantity}`, unitAmount: total, quantity: 1 };
}
