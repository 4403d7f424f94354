// What staff can do to a term's dates. Each function gives the membership's terms as they then stand.
import {
  dayOf,
  durationBetween,
  endOfDay,
  sameInstant,
  startOfDay,
  type Day,
} from '../calendar.js';
import { Refusal } from '../refusal.js';
import { layOut, pinEnd, pinStart, positionOfPurchase, swap } from './chain.js';
import { editsOf, isEdited, ownCutoffOf, withPins } from './pins.js';
import { place } from './place.js';
import { resell, withoutEditsOn } from './resell.js';
import { startingAt } from './span.js';
import { firstDayOf, isStopped, lastDayOf, naturalCutoff, type Term } from './term.js';

/** Dates as days or as instants. A null end means for life; a null cutoff follows the end. */
export interface Dates {
  firstDay?: Day;
  lastDay?: Day | null;
  startsAt?: Date;
  endsAt?: Date | null;
  cutoffAt?: Date | null;
}

/** The dates that an edit asks for. The cutoff is null when it is to follow the end. */
export function wantedDates(
  term: Term,
  dates: Dates,
): Pick<Term, 'startsAt' | 'endsAt' | 'cutoffAt'> {
  const startsAt = startOf(term, dates);
  const endsAt = endOf(term, dates);
  const endMoves = !sameInstant(endsAt, term.endsAt);
  if (endsAt && endsAt <= startsAt) {
    const [field, message] = endMoves
      ? [dates.lastDay ? 'lastDay' : 'endsAt', 'must not be before the start']
      : [dates.firstDay ? 'firstDay' : 'startsAt', 'must not be after the end'];
    throw Refusal.field('end_before_start', field, message);
  }

  const { cutoffAt } = dates;
  if (cutoffAt === null) return { startsAt, endsAt, cutoffAt };
  if (!cutoffAt || (!endMoves && sameInstant(cutoffAt, term.cutoffAt)))
    return { startsAt, endsAt, cutoffAt: ownCutoffOf(term) };
  if (!endsAt) throw Refusal.field('cutoff_without_end', 'cutoffAt', 'needs a term that ends');
  if (cutoffAt < endsAt)
    throw Refusal.field('cutoff_before_end', 'cutoffAt', 'must not be before the end');
  return { startsAt, endsAt, cutoffAt };
}

/** A cutoff that the end has passed follows the end again. */
export function pinCutoff<T extends Term>(term: T, cutoffAt: Date | null): T {
  const { endsAt, timeZone } = term;
  const holds = endsAt && cutoffAt && cutoffAt >= endsAt;
  const pinned = withPins(term, {
    cutoff: holds ? durationBetween(endsAt, cutoffAt, timeZone) : undefined,
  });
  return { ...pinned, cutoffAt: holds ? cutoffAt : naturalCutoff(term) };
}

/** Pins only what differs from the dates that the term would have anyway. */
export function edit<T extends Term>(terms: T[], term: T, dates: Dates): T[] {
  const { startsAt, endsAt, cutoffAt } = wantedDates(term, dates);
  const ahead = aheadOf(terms, term);
  let edited = term;
  if (!sameInstant(startsAt, term.startsAt)) {
    const free = place(resell(withPins(term, { start: undefined }), ahead), ahead);
    // A renewal after a change of zone opens its first day at the old zone's midnight.
    const isFree = dates.startsAt
      ? sameInstant(free.startsAt, startsAt)
      : firstDayOf(free) === dates.firstDay;
    edited =
      isFree && !(endsAt && endsAt <= free.startsAt)
        ? free
        : pinStart(term, startingAt(startsAt), ahead);
  }
  return withEdited(terms, pinCutoff(pinEnd(edited, endsAt, ahead), cutoffAt));
}

/** Takes off every edit and extension, which leaves the dates that were sold. */
export function unpin<T extends Term>(terms: T[], term: T): T[] {
  return withEdited(terms, withPins(term, editsOf({})));
}

function withEdited<T extends Term>(terms: T[], term: T): T[] {
  if (isEdited(term)) return layOut(swap(terms, term));
  // A start that was set kept back-dated payments behind it, and they now go ahead.
  const keptBehind = terms
    .filter(({ soldWithEdits, paidAt }) => soldWithEdits?.[term.id]?.start && paidAt < term.paidAt)
    .map(({ id }) => id);
  const freed = swap(withoutEditsOn(terms, term), term);
  return layOut(freed.filter(({ id }) => keptBehind.includes(id)).reduce(movedUp, freed));
}

function movedUp<T extends Term>(terms: T[], purchase: T): T[] {
  const others = terms.filter((term) => term !== purchase);
  const position = Math.min(positionOfPurchase(others, purchase), terms.indexOf(purchase));
  return others.toSpliced(position, 0, purchase);
}

export function extend<T extends Term>(terms: T[], term: T, months: number): T[] {
  if (!term.endsAt)
    throw new Refusal('conflict', 'term_has_no_end', 'A lifetime term has no end to extend.');
  if (isStopped(term))
    throw new Refusal(
      'conflict',
      'term_cancelled',
      'Undo the cancellation before extending this term.',
    );
  const extended = place(
    withPins(term, { months: (term.pins.months ?? 0) + months }),
    aheadOf(terms, term),
  );
  return layOut(swap(terms, pinCutoff(extended, ownCutoffOf(term))));
}

function aheadOf(terms: Term[], { id }: Term): Term[] {
  return terms.slice(
    0,
    terms.findIndex((term) => term.id === id),
  );
}

// A day that is already the term's own moves nothing, even where the instant lies within it.
function startOf(term: Term, { firstDay, startsAt }: Dates): Date {
  if (firstDay === undefined || firstDay === firstDayOf(term)) return startsAt ?? term.startsAt;
  if (!startsAt || sameInstant(startsAt, term.startsAt)) return startOfDay(firstDay, term.timeZone);
  if (dayOf(startsAt, term.timeZone) === firstDay) return startsAt;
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
