// What a Checkout Session should charge, and when.
import type { Duration } from '../calendar.js';
import type { Plan } from '../config/plan.js';
import { payable } from '../money.js';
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
  /** A term whose subscription Stripe has given up collecting, and which this takes the place of. */
  unpaidTermId?: string;
}

const HOUR_MS = 3_600_000;
// Stripe wants a trial to end 48 hours to 730 days ahead; an hour is left for the buyer to pay.
const SHORTEST_TRIAL_MS = 49 * HOUR_MS;
const LONGEST_TRIAL_MS = 730 * 24 * HOUR_MS;
// In minor units, where it is not 50 (docs.stripe.com/currencies).
const LEAST_CHARGES: Partial<Record<string, number>> = {
  ...{ aed: 200, czk: 1500, dkk: 250, gbp: 30, hkd: 400, huf: 17_500, mxn: 1000 },
  ...{ myr: 200, nok: 300, pln: 200, ron: 200, sek: 300, thb: 1000 },
};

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

function leastCharge(currency: string): number {
  return LEAST_CHARGES[currency] ?? 50;
}

/** Spends less credit rather than leave an amount that is too small for Stripe to charge. */
export function usableCredit(price: number, credit: number, currency: string): number {
  return credit >= price ? price : Math.max(Math.min(credit, price - leastCharge(currency)), 0);
}

/** Checkout waives an amount that Stripe cannot charge. */
export function isTooSmall(amount: number, currency: string): boolean {
  return amount < leastCharge(currency);
}

/** The same checkout with nothing to pay now. What recurs stays. */
export function waived(checkout: Checkout): Checkout {
  const charges = checkout.charges.map((each) => (each.every ? each : { ...each, unitAmount: 0 }));
  return { ...checkout, charges };
}

export function dueOnce({ charges }: Checkout): number {
  return charges.reduce((sum, each) => sum + (each.every ? 0 : each.unitAmount * each.quantity), 0);
}

/** Shows the quantity on Stripe's page when the total divides by it. */
export function chargeOf(name: string, price: number, quantity: number, currency: string): Charge {
  const total = payable(price, currency);
  const unitAmount = total / quantity;
  if (Number.isInteger(unitAmount) && unitAmount === payable(unitAmount, currency))
    return { name, unitAmount, quantity };
  return { name: `${name} × ${quantity}`, unitAmount: total, quantity: 1 };
}

/** Twelve months are a year, and seven days a week. */
export function nameOfInterval({ unit, count }: Interval): string {
  const times = { day: 1, week: 7, month: 1, year: 12 }[unit];
  return `P${count * times}${unit === 'day' || unit === 'week' ? 'D' : 'M'}`;
}
