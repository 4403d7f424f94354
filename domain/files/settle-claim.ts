// What a row adds to a membership. It may give time, but never takes any away.
import { sameInstant } from '../calendar.js';
import { layOutInPlace, swap, withDatedTerm } from '../terms/chain.js';
import { withPins } from '../terms/pins.js';
import { givesAccess, isStopped, type Term } from '../terms/term.js';
import type { NoteCode } from './notes.js';
import type { ClaimedTerm } from './row-terms.js';

type Held = Term & { planCode: string; source: string };

export interface Settlement<T> {
  outcome: 'created' | 'extended' | 'kept';
  terms: T[];
  /** The term that stands for the row. */
  termId: string;
  note?: NoteCode;
}

/** `draft` is the claim's term, ready to be added. `listed` are the term ids that the file has. */
export function settleClaim<T extends Held>(
  terms: T[],
  { claim, draft, listed }: { claim: ClaimedTerm; draft: T; listed: Set<string> },
): Settlement<T> {
  const unlisted = terms.filter(({ id }) => !claim.term.id || !listed.has(id));
  const cover = terms.find(({ id }) => id === draft.id) ?? coverOf(unlisted, claim, draft);
  if (cover && (!outlasts(draft, cover) || !canExtend(cover, draft))) {
    return { outcome: 'kept', terms, termId: cover.id, note: whyKept(cover, claim, draft) };
  }

  const overlapped = terms
    .filter((term) => !isStopped(term) && overlap(term, draft) && outlasts(draft, term))
    .toSorted((a, b) => endOf(a) - endOf(b))
    .at(-1);
  const exported = claim.term.id !== '';
  const same = !exported && overlapped?.source === 'legacy' && canExtend(overlapped, draft);
  const shorter = cover ?? (same ? overlapped : undefined);
  if (shorter) {
    const extended = withPins({ ...shorter, endsAt: draft.endsAt }, { cutoff: draft.pins.cutoff });
    const after = layOutInPlace(swap(terms, extended));
    return unlessItCuts(terms, { outcome: 'extended', terms: after, termId: shorter.id }, draft);
  }

  // Time that is already held is not given twice: the new term takes over where that ends.
  const follows =
    !exported && overlapped?.endsAt && (!claim.startKnown || overlapped.startsAt >= draft.startsAt);
  const startsAt = (follows ? overlapped.endsAt : null) ?? draft.startsAt;
  const added = withDatedTerm(terms, { ...draft, startsAt, soldStartsAt: startsAt });
  const created = { outcome: 'created', terms: added, termId: draft.id } as const;
  // An export's own terms stand together as they stood where they came from.
  return exported && unlisted.length === 0 ? created : unlessItCuts(terms, created, draft);
}

/** Older terms first, so that one file can build a history; of two alike, the one that stands. */
export function inClaimOrder(a: ClaimedTerm, b: ClaimedTerm): number {
  return endOf(a.term) - endOf(b.term) || Number(isStopped(a.term)) - Number(isStopped(b.term));
}

function coverOf<T extends Held>(terms: T[], claim: ClaimedTerm, draft: T): T | undefined {
  const sameEnd = (term: T): boolean => sameInstant(term.endsAt, draft.endsAt);
  if (claim.term.id) {
    return terms.find(
      (term) =>
        sameEnd(term) &&
        sameInstant(term.startsAt, draft.startsAt) &&
        term.planCode === draft.planCode,
    );
  }
  const covers = (term: T): boolean =>
    !isStopped(term) && outlasts(term, draft) && overlap(term, draft);
  return terms.find(sameEnd) ?? terms.find(covers);
}

function canExtend(term: Held, draft: Held): boolean {
  const settled = term.followed || term.cancellation || term.origin === 'billed';
  const alike = term.planCode === draft.planCode && sameInstant(term.startsAt, draft.startsAt);
  return alike && !settled && !draft.cancellation;
}

/** A row that is cancelled or cut off could end the grace of the term before it. */
function unlessItCuts<T extends Term>(terms: T[], next: Settlement<T>, draft: T): Settlement<T> {
  const until = ({ accessEndsAt }: T): number => accessEndsAt?.getTime() ?? Infinity;
  const cut = terms.find((term) => {
    const heirs = next.terms.filter((other) => other.id === term.id || outlasts(other, term));
    return until(term) > draft.createdAt.getTime() && Math.max(...heirs.map(until)) < until(term);
  });
  return cut ? { outcome: 'kept', terms, termId: cut.id, note: 'not-cancelled' } : next;
}

function outlasts(term: Term, other: Term): boolean {
  return endOf(term) > endOf(other);
}

function whyKept(cover: Term, claim: ClaimedTerm, draft: Term): NoteCode | undefined {
  if (isStopped(cover)) return isStopped(draft) ? undefined : 'kept-cancelled';
  if (outlasts(cover, draft)) return 'held-longer';
  const ended = claim.status !== 'active' || isStopped(draft);
  return ended && givesAccess(cover, draft.createdAt) ? 'not-cancelled' : undefined;
}

function overlap(a: Term, b: Term): boolean {
  return a.startsAt.getTime() < endOf(b) && b.startsAt.getTime() < endOf(a);
}

function endOf({ endsAt }: Term): number {
  return endsAt?.getTime() ?? Number.MAX_SAFE_INTEGER;
}
