// Who continues whom, and so when each term's access ends.
import { earliest, latest, sameInstant } from '../calendar.js';
import { tiedTo, type Neighbour } from './pins.js';
import { replacedBy } from './renewal.js';
import { isStopped, isVoid, type Term } from './term.js';

export function link<T extends Term>(term: T, all: Term[]): T {
  if (isVoid(term)) {
    const stopsAt = earliest(term.startsAt, term.cancelledAt);
    return { ...term, handoverAt: null, followed: false, stopsAt, accessEndsAt: stopsAt };
  }
  const known = [...all, ...tiedTo(term)];
  const changes = known.filter((other) => replacedBy(other).length > 0);
  const replacedAt = ({ id }: Neighbour): Date | null =>
    changes.find(({ replaces }) => replaces.includes(id))?.startsAt ?? null;

  const later = known.filter(
    (other) => !isVoid(other) && outlasts(earliest(other.endsAt, replacedAt(other)), term),
  );
  const handovers = later
    .filter((other) => continues(other, term))
    .map((next) => handoverTo(next, term));
  const replaced = replacedAt(term);
  const handoverAt = earliest(replaced, ...handovers);
  // An imported term can outlast the subscription's by hours, and must not ask a subscriber to renew.
  const willBeFollowed = !!term.endsAt && all.some((other) => other !== term && other.autoRenews);
  const neverBegins = replaced && replaced < term.startsAt ? replaced : null;
  const stopsAt = earliest(stopOf(term, handoverAt), neverBegins);
  return {
    ...term,
    handoverAt,
    followed: handoverAt !== null || later.some((other) => !isStopped(other)) || willBeFollowed,
    stopsAt,
    accessEndsAt: earliest(term.cutoffAt, handoverAt, stopsAt),
  };
}

function outlasts(end: Date | null, { endsAt }: Term): boolean {
  return endsAt !== null && (end === null || end > endsAt);
}

function continues(next: Neighbour, term: Term): boolean {
  if (!term.endsAt || !term.cutoffAt || next.startsAt < term.startsAt) return false;
  const graceEnds = term.cancellation === 'at-end' ? term.endsAt : term.cutoffAt;
  if (next.startsAt > term.endsAt && next.startsAt >= graceEnds) return false;
  if (!isStopped(next)) return true;

  // Undoing a renewal gives back what it replaced; staff who end access do not reopen the grace.
  const isDeliberate = next.cancellation === 'now' || next.cancellation === 'paused';
  const givenBackUntil = isDeliberate ? term.endsAt : term.cutoffAt;
  return next.cancelledAt > next.startsAt && next.cancelledAt >= givenBackUntil;
}

/** A term that merely overlaps another takes nothing from it: each runs to its own end. */
function handoverTo(next: Neighbour | Term, term: Term): Date {
  return 'origin' in next && takesOver(next, term)
    ? next.startsAt
    : latest(next.startsAt, term.endsAt ?? next.startsAt);
}

/** A renewal that starts on the day of payment, or a subscription's switch to another length. */
export function takesOver(next: Term, term: Term): boolean {
  if (next.origin === 'billed')
    return term.origin === 'billed' && next.subscriptionId === term.subscriptionId;
  const renews = next.origin === 'paid' && !next.pins.start && !next.pins.joined?.[term.id];
  return renews && next.renewal === 'from-payment';
}

function stopOf(term: Term, handoverAt: Date | null): Date | null {
  if (term.cancellation !== 'at-end') return term.cancelledAt;
  if (handoverAt || !term.endsAt || !term.cancelledAt) return null;
  return latest(term.endsAt, term.cancelledAt);
}

/** Nothing fits behind a term for life, so a change to one also takes the place of these. */
export function paidAheadOf<T extends Term>(term: Term, terms: T[], at: Date): T[] {
  const isReplaced = (each: T): boolean =>
    [...terms, ...tiedTo(each)].flatMap(replacedBy).includes(each.id);
  return terms
    .slice(terms.findIndex(({ id }) => id === term.id) + 1)
    .filter((each) => each.startsAt > term.startsAt || outlasts(each.endsAt, term))
    .filter((each) => !isReplaced(each) && hasTimeLeft(each, terms, at));
}

/** A term that another merely overlaps keeps its time. One that was replaced or taken over does not. */
export function hasTimeLeft(term: Term, terms: Term[], at: Date): boolean {
  const own = terms.findIndex(({ id }) => id === term.id);
  const isHandedOver = terms.some(
    (next, position) =>
      replacedBy(next).includes(term.id) ||
      (position > own && sameInstant(next.startsAt, term.handoverAt) && takesOver(next, term)),
  );
  const end = earliest(term.endsAt, isHandedOver ? term.handoverAt : null, term.stopsAt);
  return !isStopped(term) && (!end || end > at);
}
