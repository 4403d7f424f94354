import { addToDay, dayOf, daysBetween, isExact, latest, roughDays } from '../calendar.js';
import type { Config } from '../config/config.js';
import { pricedOn, type Plan, type TermRule } from '../config/plan.js';
import { shareOf } from '../money.js';
import { isEdited } from './pins.js';
import { fixedPeriod } from './span.js';
import { firstDayOf, lastDayOf, type Term } from './term.js';

/** The price of one term. The bonus year of a rollover is never charged for. */
export function priceOf(plan: Plan, term: Term): number {
  const period = plan.prorate ? daysInPeriod(term) : null;
  if (period === null) return plan.price;
  return shareOf(plan.price, Math.min(daysFrom(term.startsAt, term), period), period);
}

export function differInLength(from: Plan, to: Plan): boolean {
  return lengthOf(from.term) !== lengthOf(to.term);
}

/** At list prices, what moving `term` between two plans of one length costs; negative for a step down. */
export function priceOfChange(
  term: Term,
  { from, to }: { from: Plan; to: Plan },
  at: Date,
): number {
  const difference = to.price - from.price;
  const { left, whole } = timeLeft(term, from, latest(at, term.startsAt));
  const share = shareOf(Math.abs(difference), left, whole);
  return difference < 0 && share > 0 ? -share : share;
}

function timeLeft(term: Term, plan: Plan, at: Date): { left: number; whole: number } {
  if (!term.endsAt) return { left: 1, whole: 1 };
  if (term.rule.kind === 'rolling' && isExact(term.rule.length)) {
    const end = term.endsAt.getTime();
    return { left: Math.max(end - at.getTime(), 0), whole: end - term.startsAt.getTime() };
  }
  return { left: Math.max(daysFrom(at, term), 0), whole: daysPaidFor(term, plan) };
}

/** The days that the plan's price stands for in this term. */
function daysPaidFor(term: Term, plan: Plan): number {
  const [own, sold] = [daysFrom(term.startsAt, term), { ...term, rule: plan.term }];
  const byHand = isEdited(term) || (term.soldInDays && !term.soldWithEdits);
  // Dates from an import or an edit, or a payment's own length, say nothing about the price of a day.
  if (byHand || lengthOf(term.rule) !== lengthOf(plan.term)) {
    const firstDay = firstDayOf(term);
    const length = 'length' in plan.term && !isExact(plan.term.length) && plan.term.length;
    return daysInPeriod(sold) ?? (length ? daysBetween(firstDay, addToDay(firstDay, length)) : own);
  }
  // A late joiner paid by the day of the whole period, and moves up at the same rate.
  return Math.max(own, plan.prorate ? (daysInPeriod(term) ?? 0) : 0);
}

/** From the day of `at` to the last day, both included. */
function daysFrom(at: Date, term: Term): number {
  const lastDay = lastDayOf(term);
  return lastDay === null
    ? Infinity
    : daysBetween(at <= term.startsAt ? firstDayOf(term) : dayOf(at, term.timeZone), lastDay) + 1;
}

function daysInPeriod(term: Term): number | null {
  const { rule } = term;
  if (rule.kind === 'season') return daysBetween(rule.firstDay, rule.lastDay) + 1;
  if (rule.kind !== 'fixed') return null;
  const { first, next } = fixedPeriod(rule, firstDayOf(term));
  return daysBetween(first, next);
}

/** Equal for plans whose prices buy the same time, counting 365 days as a year. */
function lengthOf(rule: TermRule): number | string {
  if (rule.kind === 'lifetime') return 'life';
  if (rule.kind === 'season') return `${rule.firstDay}/${rule.lastDay}`;
  return isExact(rule.length) ? roughDays(rule.length) : Math.floor(roughDays(rule.length));
}

/** The plan at its price for a change to this term. */
export function pricedFor(plan: Plan, term: Term, at: Date): Plan {
  return pricedOn(plan, dayOf(at, term.timeZone), firstDayOf(term));
}

/** The plan at its price for a charge on `at` that starts a term, as a subscription's does. */
export function pricedAt(plan: Plan, at: Date, { organisation }: Config): Plan {
  return pricedOn(plan, dayOf(at, organisation.timeZone));
}
