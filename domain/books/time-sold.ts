// How much time a payment bought. Lengths are in milliseconds, and infinite for life.
import { roughDays, sameInstant, startOfItsDay } from '../calendar.js';
import type { Plan } from '../config/plan.js';
import { pricedFor } from '../terms/price.js';
import { renewalSpan, spanFrom } from '../terms/span.js';
import { soldSpanOf, type Span } from '../terms/term.js';
import type { PaidTerm } from './account.js';

export const DAY_MS = 86_400_000;

export function timeOf(end: Date | null): number {
  return end?.getTime() ?? Infinity;
}

export function lengthOf({ startsAt, endsAt }: Pick<Span, 'startsAt' | 'endsAt'>): number {
  return timeOf(endsAt) - startsAt.getTime();
}

/** What may be missing from a length without comment: months differ by three days, and zones by one. */
export function slackOf(length: number): number {
  return Math.min(4 * DAY_MS, length / 8);
}

/** A term that release 0.1 sold counts as sold for whatever dates it had, so its rule is asked too. */
export function timeSold(paid: PaidTerm, plans: Plan[]): number {
  const { term, history } = paid;
  const sold = soldSpanOf(term);
  if (term.origin === 'billed') return lengthOf(sold);
  const { rule } = term;
  // These dates include what staff added to it.
  const stored = term.soldInDays ? 0 : lengthOf(sold);
  const least = Math.max(stored, lengthOf(spanFrom(term, sold)));
  if (rule.kind === 'rolling' || rule.kind === 'lifetime' || beganWhenPaid(paid)) return least;

  const first = history?.first && !term.soldWithEdits ? lengthOf(history.first) : 0;
  if (rule.kind === 'season') return Math.max(least, first);
  const period = roughDays(rule.length) * DAY_MS;
  const plan = plans.find(({ code }) => code === term.planCode);
  const paidForPart =
    plan &&
    (plan.prorate ||
      paid.payment.amount * period <=
        pricedFor(plan, term, term.paidAt).price * (least + slackOf(least)));
  const renewal = paidForPart ? 0 : lengthOf(renewalSpan(term, sold));
  // A rollover that it was first sold with was never charged for.
  const ofPeriod = Math.min(first, Math.ceil(period / DAY_MS) * DAY_MS);
  return Math.max(stored, ofPeriod, renewal || least);
}

function beganWhenPaid({ term }: PaidTerm): boolean {
  if (term.soldAsRenewal) return false;
  const paidOn = startOfItsDay(term.paidAt, term.timeZone);
  return term.replaces.length > 0 || sameInstant(term.soldStartsAt, paidOn);
}
