// How long a term of each kind lasts, given where it starts.
import {
  addToDay,
  addToInstant,
  dayOf,
  dayOfMonth,
  daysBetween,
  endOfDay,
  isExact,
  isWholeMonths,
  latest,
  latestOn,
  nextOn,
  startOfDay,
  startOfItsDay,
  withDayOfMonth,
  type Day,
  type Duration,
} from '../calendar.js';
import type { FixedRule, TermRule } from '../config/plan.js';
import type { Conditions, Span } from './term.js';

type Sold = Pick<Conditions, 'rule' | 'timeZone'>;

/** A term that begins with its purchase. Only such a term gets a rollover. */
export function freshSpan({ rule, timeZone }: Sold, paidAt: Date): Span {
  const exact = rule.kind === 'rolling' && isExact(rule.length);
  const startsAt = exact ? paidAt : startOfItsDay(paidAt, timeZone);
  const span = spanFrom({ rule, timeZone }, { startsAt, anchorDay: null });
  const rolledOver = rolloverEnd(rule, dayOf(paidAt, timeZone));
  if (!rolledOver || !span.endsAt) return span;
  const endsAt = startOfDay(rolledOver, timeZone);
  return endsAt > span.endsAt ? { ...span, endsAt, anchorDay: null } : span;
}

/** A term that runs from a given instant. For a season that is over, it ends before it starts. */
export function spanFrom({ rule, timeZone }: Sold, from: Omit<Span, 'endsAt'>): Span {
  const { startsAt } = from;
  switch (rule.kind) {
    case 'lifetime':
      return { startsAt, endsAt: null, anchorDay: null };
    case 'season':
      return {
        startsAt: latest(startsAt, startOfDay(rule.firstDay, timeZone)),
        endsAt: endOfDay(rule.lastDay, timeZone),
        anchorDay: null,
      };
    case 'fixed': {
      const { next } = fixedPeriod(rule, dayOf(startsAt, timeZone));
      return { startsAt, endsAt: startOfDay(next, timeZone), anchorDay: null };
    }
    case 'rolling': {
      if (isExact(rule.length)) {
        return { startsAt, endsAt: addToInstant(startsAt, rule.length, timeZone), anchorDay: null };
      }
      const end = addWithoutDrift(dayOf(startsAt, timeZone), rule.length, from.anchorDay);
      return { startsAt, endsAt: startOfDay(end.day, timeZone), anchorDay: end.anchorDay };
    }
  }
}

/** Monthly from 31 January gives 29 February and then 31 March, not the 29th for ever. */
export function addWithoutDrift(
  day: Day,
  length: Duration,
  anchorDay: number | null,
): { day: Day; anchorDay: number | null } {
  const plain = addToDay(day, length);
  if (!isWholeMonths(length)) return { day: plain, anchorDay: null };
  const anchored = anchorDay !== null && withDayOfMonth(day, anchorDay) === day;
  const wanted = anchored ? anchorDay : dayOfMonth(day);
  const end = withDayOfMonth(plain, wanted);
  return { day: end, anchorDay: dayOfMonth(end) === wanted ? null : wanted };
}

/** The period of a fixed plan that holds `day`; `next` opens the one after it. */
export function fixedPeriod(rule: FixedRule, day: Day): { first: Day; next: Day } {
  let first = latestOn(rule.starts, day);
  let next = addWithoutDrift(first, rule.length, null);
  // A length under a year divides the year into several periods.
  while (daysBetween(day, next.day) <= 0) {
    first = next.day;
    next = addWithoutDrift(first, rule.length, next.anchorDay);
  }
  return { first, next: next.day };
}

/** The day after the last day that a rollover grants, if joining on `day` earns one. */
function rolloverEnd(rule: TermRule, day: Day): Day | null {
  if (rule.kind === 'rolling' && rule.rollover && day.slice(5) >= rule.rollover) {
    return addToDay(latestOn('01-01', day), 'P2Y');
  }
  if (rule.kind === 'fixed' && rule.rollover) {
    const { first, next } = fixedPeriod(rule, day);
    if (daysBetween(nextOn(rule.rollover, first), day) >= 0) return addToDay(next, 'P1Y');
  }
  return null;
}
