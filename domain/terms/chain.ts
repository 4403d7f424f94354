// A membership's terms, laid end to end. Every change goes through here, so a renewal, an edit and
// a refund all move their neighbours by the same rules, in whatever order they are heard of.
import { durationBetween, sameInstant } from '../calendar.js';
import { link } from './handover.js';
import { withPins } from './pins.js';
import { place } from './place.js';
import { predecessorOf } from './renewal.js';
import { resell } from './resell.js';
import { enteredBefore, isStopped, isVoid, type Start, type Term } from './term.js';

/** Works out every date from what was sold and what is pinned. The dates that it is given play no part. */
export function layOut<T extends Term>(terms: T[]): T[] {
  return lay(terms, (term, ahead) => place(resell(term, ahead), ahead));
}

/** Like `layOut`, but a term that would move is pinned where it stands, for as long as that is needed. */
export function layOutInPlace<T extends Term>(terms: T[]): T[] {
  return lay(terms, (term, ahead) => {
    const loose = term.pins.start?.kept ? withPins(term, { start: undefined }) : term;
    const free = place(resell(loose, ahead), ahead);
    if (isVoid(term)) return free;
    const stays =
      sameInstant(free.startsAt, term.startsAt) && sameInstant(free.soldEndsAt, term.soldEndsAt);
    const same =
      stays || (sameInstant(free.startsAt, term.startsAt) && sameInstant(free.endsAt, term.endsAt));
    return pinEnd(same ? free : pinStart(loose, term, ahead, { kept: true }), term.endsAt, ahead);
  });
}

function lay<T extends Term>(terms: T[], placeOne: (term: T, ahead: T[]) => T): T[] {
  const placed: T[] = [];
  for (const term of terms) placed.push(placeOne(term, placed));
  return placed.map((term) => link(term, placed));
}

export function pinStart<T extends Term>(
  term: T,
  start: Omit<Start, 'anchorDay'>,
  ahead: Term[],
  { kept = false } = {},
): T {
  const last = predecessorOf(term, ahead);
  const isClear = !last || (last.endsAt !== null && last.endsAt <= start.startsAt);
  const touches = sameInstant(last?.endsAt ?? null, start.startsAt);
  const chosen = term.pins.start && !term.pins.start.kept;
  const pin = {
    at: start.startsAt.toISOString(),
    zone: start.startZone ?? undefined,
    yields: isClear && (term.origin === 'paid' || (term.origin === 'given' && touches)),
    kept: (kept && !chosen) || undefined,
  };
  return place(withPins(term, { start: pin }), ahead);
}

/** `term` is placed. An end that it would have anyway needs no pin, and takes off any that there is. */
export function pinEnd<T extends Term>(term: T, endsAt: Date | null, ahead: Term[]): T {
  if (sameInstant(term.endsAt, endsAt)) return term;
  const free = place(
    withPins(term, { end: undefined, forLife: undefined, months: undefined }),
    ahead,
  );
  if (sameInstant(free.endsAt, endsAt)) return free;
  const end = endsAt && durationBetween(free.endsAt ?? free.startsAt, endsAt, term.timeZone);
  return place(withPins(free, end ? { end } : { forLife: true }), ahead);
}

/** Where a purchase belongs: behind everything but the purchases that were paid after it. */
export function positionOfPurchase(terms: Term[], purchase: Term): number {
  const isAhead = (term: Term): boolean => {
    if (purchase.replaces.includes(term.id)) return true;
    if (isVoid(term) && term.replaces.length > 0) return false;
    // Seasons come in the order of the calendar, whichever was paid first.
    const [own, other] = [purchase.rule, term.rule];
    const isPurchase = term.origin === 'paid' && term.replaces.length === 0;
    if (own.kind === 'season' && other.kind === 'season' && isPurchase) {
      if (other.lastDay < own.firstDay) return true;
      if (own.lastDay < other.firstDay) return false;
    }
    if (purchase.replaces.length > 0) return false;
    // What counts is whether the first had a start of its own when the second was entered.
    const [first, second] = enteredBefore(purchase, term) ? [purchase, term] : [term, purchase];
    const { start } = first.pins;
    const wasSet =
      start?.kept ?? (second.soldWithEdits ? second.soldWithEdits[first.id]?.start : start);
    const floats = isPurchase && !wasSet;
    if (floats && !sameInstant(term.paidAt, purchase.paidAt)) return term.paidAt < purchase.paidAt;
    return !enteredBefore(purchase, term);
  };
  // A later entry that had to stay behind one paid after this purchase does not draw it back there.
  const first = terms.findLastIndex((term) => !enteredBefore(purchase, term) && isAhead(term));
  const next = terms.findIndex(
    (term, index) =>
      index > first && term.origin === 'paid' && term.paidAt > purchase.paidAt && !isAhead(term),
  );
  return terms.slice(0, next < 0 ? undefined : next).findLastIndex(isAhead) + 1;
}

/** Where a billed period belongs: in order of start, which pushes back any prepaid time that it meets. */
export function positionOfBilled(terms: Term[], { startsAt }: Term): number {
  const next = terms.findIndex((term) => term.startsAt >= startsAt);
  return next < 0 ? terms.length : next;
}

/** Puts a term among others by its dates, without laying them out. */
export function insertByDates<T extends Term>(terms: T[], added: T): T[] {
  const isBehind = (term: T): boolean =>
    (added.endsAt !== null && term.startsAt >= added.endsAt) ||
    (term.origin === 'paid' && added.origin === 'paid' && term.startsAt > added.startsAt);
  const next = terms.findIndex((term) => !isVoid(term) && isBehind(term));
  return terms.toSpliced(next < 0 ? terms.length : next, 0, added);
}

/** Adds a term whose dates were given. It moves no other. */
export function withDatedTerm<T extends Term>(terms: T[], added: T): T[] {
  // Whoever set the dates, a term that starts where another ends is queued behind it.
  const queued = (term: T, others: T[]): T =>
    term.origin === 'given' &&
    others.some((other) => !isStopped(other) && sameInstant(other.endsAt, term.startsAt))
      ? { ...term, soldAsRenewal: true }
      : term;
  return layOutInPlace(
    insertByDates(
      terms.map((term) => queued(term, [added])),
      queued(added, terms),
    ),
  );
}

export function swap<T extends Term>(terms: T[], changed: T): T[] {
  return terms.map((term) => (term.id === changed.id ? changed : term));
}
