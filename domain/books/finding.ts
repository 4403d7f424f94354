import { dayInWords, dayOf } from '../calendar.js';
import { moneyInWords } from '../money.js';
import type { Flag } from '../payments/flags.js';
import { firstDayOf, lastDayOf, type Term } from '../terms/term.js';
import type { PaidTerm, StandingPayment } from './account.js';

export const FINDING_CODES = [
  'short_term',
  'paid_twice',
  'cancelled_and_paid_again',
  'payment_without_term',
  'invoice_without_term',
  'upgrade_without_term',
  'excess_credit',
  'billing_after_leaving',
  'billing_life_member',
  'no_access',
  'seat_without_access',
  'asked_to_renew',
] as const;
export type FindingCode = (typeof FINDING_CODES)[number];

export interface Finding {
  code: FindingCode;
  /** The ids that tell it from others of its code, for as long as its cause lasts. */
  about: string[];
  member: string;
  term: string | null;
  payment: string | null;
  /** When the money came, or the trouble began. */
  at: Date;
  reason: string;
  /** A payment's flag or a waiting event already says so. */
  flagged?: boolean;
}

export function keyOf({ code, about }: Finding): string {
  return [code, ...about].join('.');
}

export function aboutPaid(
  member: string,
  { term, payment }: PaidTerm,
): Omit<Finding, 'code' | 'reason'> {
  return { about: [term.id], member, term: term.id, payment: payment.id, at: payment.paidAt };
}

/** Where a payment's flag says the same, dismissing that flag dismisses the finding too. */
export function unlessDismissed(
  finding: Finding,
  flag: Flag,
  payments: StandingPayment[],
): Finding[] {
  if (payments.some(({ dismissedFlags }) => dismissedFlags.includes(flag))) return [];
  return [{ ...finding, flagged: payments.some((payment) => payment.flag === flag) }];
}

export function paymentInWords({ term, payment }: PaidTerm): string {
  const day = dayInWords(dayOf(payment.paidAt, term.timeZone));
  return `${moneyInWords(payment.amount, payment.currency)} paid on ${day}`;
}

export function datesInWords(term: Term): string {
  const lastDay = lastDayOf(term);
  return `from ${dayInWords(firstDayOf(term))} ${lastDay ? `to ${dayInWords(lastDay)}` : 'for life'}`;
}

export function lengthInWords(milliseconds: number): string {
  if (milliseconds === Infinity) return 'a lifetime';
  if (milliseconds <= 0) return 'no time';
  const units = [
    ['day', 86_400_000],
    ['hour', 3_600_000],
    ['minute', 60_000],
  ] as const;
  // A day on which the clocks go forward is still a day.
  const [unit, size] = units.find(([, each]) => milliseconds >= each * 0.95) ?? ['second', 1000];
  const count = Math.round(milliseconds / size);
  return `${count} ${unit}${count === 1 ? '' : 's'}`;
}
