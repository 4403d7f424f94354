// Credit is a share of what was really paid for a term, and so never more than that.
import { dayBefore, dayOf, daysBetween, isExact, type Day } from '../calendar.js';
import { shareOf } from '../money.js';
import { firstDayOf, type Term } from '../terms/term.js';

/** Money that went into a term or, if negative, came out of it as credit. It is for the time after `from`. */
export interface PaidIn {
  amount: number;
  /** Null for the whole term. */
  from: Date | null;
}

/** How a change of plan gives credit. It is stored, so that the credit can follow a correction. */
export interface CreditRule {
  /** The share of the unused money that comes back. By default all of it. */
  share?: [part: number, whole: number];
  most?: number;
  /** The term as it stood. Without it, no time counts as used. */
  stretch?: { startsAt: string; firstDay: Day; endsAt: string; timeZone: string; exact: boolean };
}

export function stretchOf(term: Term): CreditRule['stretch'] {
  const { startsAt, endsAt, timeZone, rule } = term;
  if (!endsAt) return undefined;
  const exact = rule.kind === 'rolling' && isExact(rule.length);
  return {
    startsAt: startsAt.toISOString(),
    firstDay: firstDayOf(term),
    endsAt: endsAt.toISOString(),
    timeZone,
    exact,
  };
}

/** The part of each payment that is unused at `at`, today included, rounded once. */
export function creditBy(
  { share = [1, 1], most = Infinity, stretch }: CreditRule,
  paid: PaidIn[],
  at: Date,
): number {
  const left = timeLeft(stretch, at);
  let [sum, divisor] = [0n, 1n];
  for (const { amount, from } of paid) {
    const bought = BigInt(Math.max(timeLeft(stretch, from), left, 1));
    [sum, divisor] = [sum * bought + BigInt(amount) * BigInt(left) * divisor, divisor * bought];
  }
  if (sum <= 0n || share[1] === 0) return 0;
  return Math.min(shareOf(sum, share[0], divisor * BigInt(share[1])), most);
}

function timeLeft(stretch: CreditRule['stretch'], at: Date | null): number {
  if (!stretch) return 1;
  const [startsAt, endsAt] = [new Date(stretch.startsAt), new Date(stretch.endsAt)];
  const from = at && at > startsAt ? at : null;
  if (stretch.exact) return Math.max(endsAt.getTime() - (from ?? startsAt).getTime(), 0);
  const firstDay = from ? dayOf(from, stretch.timeZone) : stretch.firstDay;
  return Math.max(daysBetween(firstDay, dayBefore(endsAt, stretch.timeZone)) + 1, 0);
}
