// What staff can do to a term's dates. Each function gives the membership's terms as they then stand.
import { isDeepStrictEqual } from 'node:util';
import {
  addToInstant,
  dayOf,
  endOfDay,
  opensADay,
  sameInstant,
  startOfDay,
  type Day,
} from '../calendar.js';
import { Refusal } from '../refusal.js';
import { layOut, layOutInPlace } from './chain.js';
import { addWithoutDrift } from './span.js';
import { firstDayOf, isStopped, lastDayOf, type Cancellation, type Term } from './term.js';

/** Dates as days or as instants. A null end means for life; a null cutoff follows the end. */
export interface Dates {
  firstDay?: Day;
  lastDay?: Day | null;
  startsAt?: Date;
  endsAt?: Date | null;
  cutoffAt?: Date | null;
}

export function withDates<T extends Term>(term: T, dates: Dates): T {
  const startsAt = startOf(term, dates);
  const endsAt = endOf(term, dates);
  const startMoves = !sameInstant(startsAt, term.startsAt);
  const endMoves = !sameInstant(endsAt, term.endsAt);
  if (endsAt && endsAt <= startsAt) {
    const [field, message] = endMoves
      ? [dates.lastDay ? 'lastDay' : 'endsAt', 'must not be before the start']
      : [dates.firstDay ? 'firstDay' : 'startsAt', 'must not be after the end'];
    throw Refusal.field('end_before_start', field, message);
  }
  const edited: T = {
    ...term,
    startsAt,
    endsAt,
    placement: startMoves && term.placement !== 'billed' ? 'set' : term.placement,
    endSet: term.endSet || startMoves || endMoves,
    anchorDay: endMoves ? null : term.anchorDay,
  };
  const { cutoffAt } = dates;
  if (cutoffAt === null) return { ...edited, cutoffSet: false };
  if (!cutoffAt || (!endMoves && sameInstant(cutoffAt, term.cutoffAt))) return edited;
  if (!endsAt) throw Refusal.field('cutoff_without_end', 'cutoffAt', 'needs a term that ends');
  if (cutoffAt < endsAt) {
    throw Refusal.field('cutoff_before_end', 'cutoffAt', 'must not be before the end');
  }
  return { ...edited, cutoffAt, cutoffSet: true };
}

export function edit<T extends Term>(terms: T[], term: T, dates: Dates): T[] {
  return replace(terms, withDates(term, dates));
}

export function extend<T extends Term>(terms: T[], term: T, months: number): T[] {
  const { endsAt, timeZone } = term;
  if (!endsAt)
    throw new Refusal('conflict', 'term_has_no_end', 'A lifetime term has no end to extend.');
  if (isStopped(term)) {
    throw new Refusal(
      'conflict',
      'term_cancelled',
      'Undo the cancellation before extending this term.',
    );
  }
  const length = `P${months}M`;
  const end = addWithoutDrift(dayOf(endsAt, timeZone), length, term.anchorDay);
  const extended = opensADay(endsAt, timeZone)
    ? { endsAt: startOfDay(end.day, timeZone), anchorDay: end.anchorDay }
    : { endsAt: addToInstant(endsAt, length, timeZone), anchorDay: null };
  return replace(terms, { ...term, ...extended, endSet: true });
}

export function cancel<T extends Term>(terms: T[], term: T, how: Cancellation, at: Date): T[] {
  if (how === 'at-end' && !term.endsAt) {
    throw Refusal.field('term_has_no_end', 'when', 'a lifetime term can only be cancelled now');
  }
  const after = swap(terms, { ...term, cancellation: how, cancelledAt: at });
  // When staff end access, the next term must not move up and open it again.
  return how === 'now' || how === 'at-end' ? layOutInPlace(after) : layOut(after);
}

export function restore<T extends Term>(terms: T[], term: T): T[] {
  return layOut(swap(terms, { ...term, cancellation: null, cancelledAt: null }));
}

export function swap<T extends Term>(terms: T[], changed: T): T[] {
  return terms.map((term) => (term.id === changed.id ? changed : term));
}

function replace<T extends Term>(terms: T[], edited: T): T[] {
  const position = terms.findIndex((term) => term.id === edited.id);
  const before = terms[position];
  if (isDeepStrictEqual(before, edited)) return terms;
  // Someone who rejoined after a lapse must not be pulled back because the old grace got longer.
  const rejoined = (term: T, index: number): boolean =>
    index > position &&
    term.renewal === 'continuous' &&
    !!before?.endsAt &&
    term.startsAt > before.endsAt &&
    !terms.some((other) => sameInstant(other.endsAt, term.startsAt));
  return layOut(
    swap(terms, edited).map((term, index) =>
      rejoined(term, index) ? { ...term, renewal: 'after-end' } : term,
    ),
  );
}

// A day that is already the term's own moves nothing, even where the instant lies within it.
function startOf(term: Term, { firstDay, startsAt }: Dates): Date {
  if (firstDay === undefined || firstDay === firstDayOf(term)) return startsAt ?? term.startsAt;
  if (!startsAt || sameInstant(startsAt, term.startsAt)) return startOfDay(firstDay, term.timeZone);
  if (firstDayOf({ ...term, startsAt }) === firstDay) return startsAt;
  throw Refusal.field('dates_disagree', 'firstDay', 'is not the day of startsAt; give only one');
}

function endOf(term: Term, { lastDay, endsAt }: Dates): Date | null {
  if (lastDay === undefined || lastDay === lastDayOf(term)) {
    return endsAt === undefined ? term.endsAt : endsAt;
  }
  if (endsAt === undefined || sameInstant(endsAt, term.endsAt)) {
    return lastDay === null ? null : endOfDay(lastDay, term.timeZone);
  }
  if (lastDayOf({ ...term, endsAt }) === lastDay) return endsAt;
  throw Refusal.field('dates_disagree', 'lastDay', 'is not the day of endsAt; give only one');
}
