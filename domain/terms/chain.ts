// A membership's terms, laid end to end. Every change goes through here, so a renewal, an edit and
// a refund all move their neighbours by the same rules, in whatever order the news arrives.
import { earliest, latest, sameInstant, shifted } from '../calendar.js';
import { predecessorOf, spanOfPurchase } from './renewal.js';
import { spanFrom } from './span.js';
import { isStopped, naturalCutoff, type Span, type Term } from './term.js';

/** Works out each term's dates from those before it in the list, then who continues whom. */
export function layOut<T extends Term>(terms: T[]): T[] {
  const placed: T[] = [];
  for (const term of terms) placed.push(place(term, placed));
  return placed.map((term) => link(term, placed));
}

/** Like `layOut`, but a term that would move is fixed where it stands. */
export function layOutInPlace<T extends Term>(terms: T[]): T[] {
  const placed: T[] = [];
  for (const term of terms) {
    const free = place(term, placed);
    const stays =
      sameInstant(free.startsAt, term.startsAt) && sameInstant(free.endsAt, term.endsAt);
    placed.push(stays ? free : place({ ...term, placement: 'set' }, placed));
  }
  return placed.map((term) => link(term, placed));
}

/** Where a purchase belongs: behind everything but the purchases that were paid after it. */
export function positionOfPurchase(terms: Term[], paidAt: Date): number {
  return terms.findLastIndex((term) => term.placement !== 'paid' || term.paidAt <= paidAt) + 1;
}

/** Where a billed period belongs: in order of start, which pushes back any prepaid time that it meets. */
export function positionOfBilled(terms: Term[], { startsAt }: Term): number {
  const next = terms.findIndex((term) => term.startsAt >= startsAt);
  return next < 0 ? terms.length : next;
}

/** Adds a term whose dates were given. It moves no other. */
export function withDatedTerm<T extends Term>(terms: T[], added: T): T[] {
  const next = terms.findIndex((term) => added.endsAt !== null && term.startsAt >= added.endsAt);
  return layOutInPlace(terms.toSpliced(next < 0 ? terms.length : next, 0, added));
}

function place<T extends Term>(term: T, earlier: Term[]): T {
  const placed = term.cancellation === 'now' ? term : follow(term, earlier);
  const { endsAt, cutoffAt } = placed;
  const cutoffSet = placed.cutoffSet && !!endsAt && !!cutoffAt && cutoffAt >= endsAt;
  return { ...placed, cutoffSet, cutoffAt: cutoffSet ? cutoffAt : naturalCutoff(placed) };
}

function follow<T extends Term>(term: T, earlier: Term[]): T {
  if (term.placement === 'billed') return term;
  if (term.placement === 'paid') {
    const span = spanOfPurchase(term, earlier);
    return typeof span === 'string' ? term : moved(term, span);
  }
  const last = predecessorOf(term, earlier);
  if (!last?.endsAt) return term;
  // Whoever set the dates, a term that starts where another ends is queued behind it.
  if (sameInstant(last.endsAt, term.startsAt)) return { ...term, placement: 'queued' };
  if (term.placement === 'set') return term;
  const span = spanFrom(term, { startsAt: last.endsAt, anchorDay: last.anchorDay });
  return span.endsAt && span.endsAt <= span.startsAt ? term : moved(term, span);
}

function moved<T extends Term>(term: T, span: Span): T {
  const move = { from: term.startsAt, to: span.startsAt };
  if (sameInstant(move.from, move.to)) return term.endSet ? term : { ...term, ...span };

  const along = (instant: Date | null): Date | null =>
    instant && shifted(instant, move, term.timeZone);
  const dates = term.endSet ? { ...span, endsAt: along(term.endsAt), anchorDay: null } : span;
  if (dates.endsAt && dates.endsAt <= dates.startsAt) return term;
  return { ...term, ...dates, cutoffAt: along(term.cutoffAt) };
}

function link<T extends Term>(term: T, all: Term[]): T {
  const later = all.filter((other) => outlasts(other, term));
  const successors = later.filter((other) => continues(other, term));
  const handoverAt = earliest(...successors.map((other) => other.startsAt));
  // An imported term can outlast the subscription's by hours, and must not ask a subscriber to renew.
  const willBeFollowed = !!term.endsAt && all.some((other) => other !== term && other.autoRenews);
  const stopsAt = stopOf(term, handoverAt);
  return {
    ...term,
    handoverAt,
    followed: handoverAt !== null || later.some((other) => !isStopped(other)) || willBeFollowed,
    stopsAt,
    accessEndsAt: earliest(term.cutoffAt, handoverAt, stopsAt),
  };
}

function outlasts(other: Term, term: Term): boolean {
  return term.endsAt !== null && (other.endsAt === null || other.endsAt > term.endsAt);
}

function continues(next: Term, term: Term): boolean {
  if (!term.endsAt || !term.cutoffAt || next.startsAt < term.startsAt) return false;
  const graceEnds = term.cancellation === 'at-end' ? term.endsAt : term.cutoffAt;
  if (next.startsAt > term.endsAt && next.startsAt >= graceEnds) return false;
  if (!isStopped(next)) return true;
  // Undoing a renewal gives back what it replaced; staff who end access do not reopen the grace.
  const givenBackUntil = next.cancellation === 'now' ? term.endsAt : term.cutoffAt;
  return next.cancelledAt > next.startsAt && next.cancelledAt >= givenBackUntil;
}

function stopOf(term: Term, handoverAt: Date | null): Date | null {
  if (term.cancellation !== 'at-end') return term.cancelledAt;
  if (handoverAt || !term.endsAt || !term.cancelledAt) return null;
  return latest(term.endsAt, term.cancelledAt);
}
