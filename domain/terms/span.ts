// How long a term of each kind lasts, given where it starts.
import {
  addToDay,
  addToInstant,
  dayOf,
  dayOfMonth,
  daysBetween,
  daysDuration,
  durationBetween,
  earliest,
  endOfDay,
  isDay,
  isExact,
  isWholeMonths,
  latest,
  latestOn,
  nextOn,
  opensADay,
  sameInstant,
  startOfDay,
  startOfItsDay,
  withDayOfMonth,
  type Day,
  type Duration,
} from '../calendar.js';
import type { FixedRule, TermRule } from '../config/plan.js';
import {
  firstDayOf,
  soldSpanOf,
  type Conditions,
  type Sold,
  type Span,
  type Start,
} from './term.js';

type Rule = Pick<Conditions, 'rule' | 'timeZone'>;

// Periods of one plan differ by this much, as months and years do.
const UNEVEN_DAYS = 3;

export function startingAt(startsAt: Date): Start {
  return { startsAt, startZone: null, anchorDay: null };
}

/** A term that begins with its purchase. Only such a term gets a rollover. */
export function freshSpan({ rule, timeZone }: Rule, paidAt: Date): Span {
  const exact = rule.kind === 'rolling' && isExact(rule.length);
  const startsAt = exact ? paidAt : startOfItsDay(paidAt, timeZone);
  const span = spanFrom({ rule, timeZone }, startingAt(startsAt));
  const rolledOver = rolloverEnd(rule, dayOf(paidAt, timeZone));
  if (!rolledOver || !span.endsAt) return span;
  const endsAt = startOfDay(rolledOver, timeZone);
  return endsAt > span.endsAt ? { ...span, endsAt, anchorDay: null } : span;
}

/** A term that runs from a given start. For a season that is over, it ends before it starts. */
export function spanFrom({ rule, timeZone }: Rule, start: Start): Span {
  const firstDay = firstDayOf({ ...start, timeZone });
  switch (rule.kind) {
    case 'lifetime':
      return { ...start, endsAt: null, anchorDay: null };
    case 'season': {
      const opening = startOfDay(rule.firstDay, timeZone);
      // A term of another zone that ends on the eve of the season leaves no gap before it.
      const from = firstDay < rule.firstDay ? startingAt(opening) : start;
      return { ...from, endsAt: endOfDay(rule.lastDay, timeZone), anchorDay: null };
    }
    case 'fixed':
      return until(start, fixedPeriod(rule, firstDay).next, timeZone);
    case 'rolling': {
      if (isExact(rule.length))
        return {
          ...startingAt(start.startsAt),
          endsAt: addToInstant(start.startsAt, rule.length, timeZone),
        };
      const { day, anchorDay } = addWithoutDrift(firstDay, rule.length, start.anchorDay);
      return { ...until(start, day, timeZone), anchorDay };
    }
  }
}

/** A term that continues another. On a fixed plan it ends at the boundary nearest to one length on. */
export function renewalSpan({ rule, timeZone }: Rule, start: Start): Span {
  if (rule.kind !== 'fixed') return spanFrom({ rule, timeZone }, start);
  const firstDay = firstDayOf({ ...start, timeZone });
  const aim = addToDay(firstDay, rule.length);
  if (!isDay(aim)) return spanFrom({ rule, timeZone }, start);
  const { first, next } = fixedPeriod(rule, aim);
  const off = (day: Day): number => Math.abs(daysBetween(aim, day));
  const [nearest = next] = [next, nextOn(rule.starts, aim), first, fixedPeriod(rule, firstDay).next]
    .filter((day) => daysBetween(firstDay, day) > 0)
    .sort((a, b) => off(a) - off(b));
  return until(start, nearest, timeZone);
}

/** A sold term at another start. It is never shorter there, beyond what months differ by. */
export function movedSpan(term: Rule & Sold, start: Start): Span {
  const { rule, timeZone } = term;
  const sold = soldSpanOf(term);
  if (sameInstant(start.startsAt, sold.startsAt)) return sold;
  if (!sold.endsAt) return { ...start, endsAt: null, anchorDay: null };
  if (rule.kind === 'rolling' && !term.soldInDays) return spanFrom(term, start);

  const asLong = withLengthOf({ ...sold, endsAt: sold.endsAt }, start, timeZone);
  const ending = (endsAt: Date): Span => ({ ...asLong, endsAt });
  if (term.soldInDays) return asLong;
  if (rule.kind !== 'fixed') return ending(latest(asLong.endsAt, sold.endsAt));

  const boundary = renewalSpan(term, start).endsAt ?? asLong.endsAt;
  const firstDay = firstDayOf({ ...start, timeZone });
  const short = daysBetween(dayOf(boundary, timeZone), dayOf(asLong.endsAt, timeZone));
  if (fixedPeriod(rule, firstDay).first === firstDay && short <= UNEVEN_DAYS)
    return ending(boundary);
  // Brought forward a little, it still runs to the end of the period that was sold.
  return ending(latest(asLong.endsAt, earliest(boundary, sold.endsAt)));
}

function withLengthOf(
  span: Span & { endsAt: Date },
  start: Start,
  timeZone: string,
): Span & { endsAt: Date } {
  const days = daysBetween(firstDayOf({ ...span, timeZone }), dayOf(span.endsAt, timeZone));
  if (days > 0 && opensADay(span.endsAt, timeZone))
    return until(start, addToDay(firstDayOf({ ...start, timeZone }), daysDuration(days)), timeZone);
  const length = durationBetween(span.startsAt, span.endsAt, timeZone);
  return { ...start, endsAt: addToInstant(start.startsAt, length, timeZone), anchorDay: null };
}

function until(start: Start, next: Day, zone: string): Span & { endsAt: Date } {
  const endsAt = startOfDay(next, zone);
  // Zones can be more than a day apart.
  const swallowed = start.startZone !== null && endsAt <= start.startsAt;
  return { ...start, endsAt: swallowed ? endOfDay(next, zone) : endsAt, anchorDay: null };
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
