// One term's dates, from what was sold, what staff have pinned, and the terms ahead of it.
import {
  addToInstant,
  dayOf,
  earliest,
  opensADay,
  startOfDay,
  startOfItsDay,
} from '../calendar.js';
import { isForGood, predecessorOf, replacedBy, sell, startAfter } from './renewal.js';
import { addWithoutDrift, movedSpan, startingAt } from './span.js';
import { lastDayOf, naturalCutoff, soldSpanOf, type Span, type Start, type Term } from './term.js';

export function place<T extends Term>(term: T, ahead: Term[]): T {
  const placed = { ...term, ...withPinnedEnd(term, movedSpan(term, startOf(term, ahead))) };
  const { endsAt, pins, timeZone } = placed;
  const own = endsAt && pins.cutoff && addToInstant(endsAt, pins.cutoff, timeZone);
  return { ...placed, cutoffAt: own || naturalCutoff(placed) };
}

function startOf(term: Term, ahead: Term[]): Start {
  const { pins, origin, timeZone } = term;
  const sold = soldSpanOf(term);
  if (origin === 'paid' && !pins.start) {
    // Someone who rejoined is not pulled back by a longer grace, and a renewal stays behind its term.
    const keepsPolicy = term.soldAsRenewal === (term.renewal === 'continuous');
    const again = sell(keepsPolicy ? term : { ...term, renewal: 'after-end' }, ahead);
    if (again === 'season_already_held') return pushedPastItsSeason(term, ahead) ?? sold;
    if (typeof again === 'string') return sold;
    const last = again.soldAsRenewal ? predecessorOf(term, ahead) : undefined;
    return { ...soldSpanOf(again), anchorDay: last?.anchorDay ?? null };
  }

  const follows = pins.start ? pins.start.yields : origin === 'given' && term.soldAsRenewal;
  const own = pins.start
    ? { ...startingAt(new Date(pins.start.at)), startZone: pins.start.zone ?? null }
    : sold;
  if (!follows) return own;
  const last = predecessorOf(term, ahead);
  if (last && (!last.endsAt || isForGood(last.endsAt, timeZone))) return own;
  // A given term moves up as far as the day on which it was given.
  const first = pins.start
    ? own
    : startingAt(earliest(own.startsAt, startOfItsDay(term.createdAt, timeZone)));
  return last?.endsAt && last.endsAt >= first.startsAt
    ? startAfter({ ...last, endsAt: last.endsAt }, timeZone)
    : first;
}

/** Not when the same season was paid for twice: that stays an overlap, for the books check to name. */
function pushedPastItsSeason(term: Term, ahead: Term[]): Start | null {
  const last = predecessorOf(term, ahead);
  const isSameSeason = (other: Term): boolean =>
    other.origin === 'paid' &&
    !!predecessorOf(term, [other]) &&
    !ahead.flatMap(replacedBy).includes(other.id) &&
    lastDayOf({ ...other, endsAt: other.soldEndsAt }) ===
      lastDayOf({ ...term, endsAt: term.soldEndsAt });
  return last?.endsAt && !ahead.some(isSameSeason)
    ? startAfter({ ...last, endsAt: last.endsAt }, term.timeZone)
    : null;
}

function withPinnedEnd({ pins, timeZone }: Term, span: Span): Span {
  if (pins.forLife) return { ...span, endsAt: null, anchorDay: null };
  const set = pins.end && addToInstant(span.endsAt ?? span.startsAt, pins.end, timeZone);
  const { endsAt, anchorDay } =
    set && set > span.startsAt ? { endsAt: set, anchorDay: null } : span;
  if (!pins.months || !endsAt) return { ...span, endsAt, anchorDay };

  const length = `P${pins.months}M`;
  if (!opensADay(endsAt, timeZone))
    return { ...span, endsAt: addToInstant(endsAt, length, timeZone), anchorDay: null };
  const extended = addWithoutDrift(dayOf(endsAt, timeZone), length, anchorDay);
  return { ...span, endsAt: startOfDay(extended.day, timeZone), anchorDay: extended.anchorDay };
}
