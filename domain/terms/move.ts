// Terms that change membership: to another chapter, track or holder.
import { sameInstant } from '../calendar.js';
import { insertByDates, layOut, layOutInPlace, pinStart } from './chain.js';
import { takesOver } from './handover.js';
import { tieTo, withPins, type Neighbour, type Tie } from './pins.js';
import { isStopped, isVoid, type Term } from './term.js';

/** No date moves on either side, and a term that was renewed stays so. Moving back undoes it. */
export function moveBetween<T extends Term>(
  { from, to }: { from: T[]; to: T[] },
  ids: string[],
): { from: T[]; to: T[] } {
  const moves = ({ id }: T): boolean => ids.includes(id);
  const tied = from.map((term) => {
    const parted = from.filter((other) => moves(other) !== moves(term));
    return withTies(term, [
      ...(term.pins.ties ?? []),
      ...parted.filter((other) => renews(term, other)).map((other) => tieTo(other, true)),
      ...parted.filter((other) => renews(other, term)).map((other) => tieTo(other, false)),
    ]);
  });
  const joined = tied.filter(moves).reduce(insertByDates, to);
  const untied = joined.map((term) =>
    withTies(
      term,
      (term.pins.ties ?? []).filter(({ id }) => !joined.some((other) => other.id === id)),
    ),
  );
  const strangers = (term: T): T[] =>
    joined.filter(
      (other) => moves(other) !== moves(term) && !other.pins.ties?.some(({ id }) => id === term.id),
    );
  // A purchase that lands on a term which it never renewed must not be taken for its renewal.
  const placed = layOutInPlace(untied).map((term, index, all) =>
    strangers(term).some((other) => cutsShort(term, other))
      ? pinStart(term, term, all.slice(0, index), { kept: true })
      : term,
  );
  return { from: layOutInPlace(tied.filter((term) => !moves(term))), to: layOut(placed) };
}

/** Brings what a membership's terms know of a neighbour elsewhere up to date. Null when it has left for good. */
export function withTieTo<T extends Term>(
  terms: T[],
  id: string,
  neighbour: Neighbour | null,
): T[] {
  const fresh = (tie: Tie): Tie[] =>
    tie.id !== id ? [tie] : neighbour ? [tieTo(neighbour, tie.ahead)] : [];
  return layOut(terms.map((term) => withTies(term, (term.pins.ties ?? []).flatMap(fresh))));
}

function withTies<T extends Term>(term: T, ties: Tie[]): T {
  return withPins(term, { ties: ties.length > 0 ? ties : undefined });
}

function renews(next: Term, term: Term): boolean {
  if (isVoid(next) || isVoid(term) || next.startsAt <= term.startsAt) return false;
  return sameInstant(next.startsAt, term.endsAt) || sameInstant(next.startsAt, term.handoverAt);
}

function cutsShort(next: Term, term: Term): boolean {
  const within = next.startsAt >= term.startsAt && !!term.endsAt && next.startsAt < term.endsAt;
  return within && !isStopped(term) && takesOver(next, term);
}
