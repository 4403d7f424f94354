// Terms that change membership: to another chapter, track or holder. No date moves on either side.
import { sameInstant } from '../calendar.js';
import { insertByDates, layOut, layOutInPlace } from './chain.js';
import { tieTo, withPins, type Neighbour, type Pins, type Tie } from './pins.js';
import type { Term } from './term.js';

type Sides<T> = Record<'from' | 'to', T[]>;

/** The terms that part stay tied, so one that was renewed stays so, and moving back undoes it. */
export function moveBetween<T extends Term>(
  { from, to }: Sides<T>,
  ids: string[],
  { merged = false } = {},
): Sides<T> {
  const moves = ({ id }: T): boolean => ids.includes(id);
  const parted = from.map((term, position) => {
    const ties = [...(term.pins.ties ?? [])];
    const joined = new Map(Object.entries(term.pins.joined ?? {}));
    for (const [index, other] of from.entries()) {
      if (moves(other) === moves(term)) continue;
      if (belongTogether(term, other)) ties.push(tieTo(other, index < position));
      else joined.delete(other.id);
    }
    return withJoined(withTies(term, ties), [...joined]);
  });
  return {
    from: layOutInPlace(parted.filter((term) => !moves(term))),
    to: join(to, parted.filter(moves), merged),
  };
}

/** A move may have been a mistake, so terms that only met by one leave no trace on each other. */
function belongTogether(term: Term, other: Term): boolean {
  const met = term.pins.joined?.[other.id];
  return !met || met.merged || wasPushed(term, other) || wasPushed(other, term);
}

function wasPushed(next: Term, by: Term): boolean {
  return sameInstant(next.startsAt, by.endsAt) && next.startsAt > next.soldStartsAt;
}

/** A purchase that was entered in the wrong membership takes nothing with it about the terms there. */
export function detached<T extends Term>(term: T): T {
  return { ...withPins(term, { ties: undefined, joined: undefined }), soldWithEdits: null };
}

/** The terms as if this one had been bought in their membership, and not joined to it later. */
export function boughtAmong<T extends Term>(terms: T[], { id }: Term): T[] {
  return terms.map((term) =>
    withJoined(
      term,
      Object.entries(term.pins.joined ?? {}).filter(([other]) => term.id !== id && other !== id),
    ),
  );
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

function join<T extends Term>(held: T[], arriving: T[], merged: boolean): T[] {
  const all = arriving.reduce(insert, held);
  const joined = all.map((term, position) => {
    const ties = term.pins.ties ?? [];
    const met = all.flatMap((other, index): Joined => {
      const isNew = held.includes(other) !== held.includes(term);
      if (!isNew || ties.some(({ id }) => id === other.id)) return [];
      const isClear = index < position ? follows(term, other) : follows(other, term);
      return [[other.id, { overlapped: !isClear, merged }]];
    });
    const elsewhere = ties.filter(({ id }) => !all.some((other) => other.id === id));
    return withJoined(withTies(term, elsewhere), [
      ...Object.entries(term.pins.joined ?? {}),
      ...met,
    ]);
  });
  return layOutInPlace(joined);
}

/** By its dates, but in the order that it had among terms that it is tied to or arrives with. */
function insert<T extends Term>(terms: T[], added: T, turn: number, arriving: T[]): T[] {
  const isTied = ({ id }: T, ahead: boolean): boolean =>
    !!added.pins.ties?.some((tie) => tie.id === id && tie.ahead === ahead);
  const first =
    terms.findLastIndex((term) => isTied(term, true) || term === arriving[turn - 1]) + 1;
  const behind = terms.findIndex((term, index) => index >= first && isTied(term, false));
  const last = behind < 0 ? terms.length : behind;
  return terms.toSpliced(first, last - first, ...insertByDates(terms.slice(first, last), added));
}

function follows(next: Term, term: Term): boolean {
  return term.endsAt !== null && term.endsAt <= next.startsAt;
}

type Joined = [string, NonNullable<Pins['joined']>[string]][];

function withJoined<T extends Term>(term: T, joined: Joined): T {
  return withPins(term, { joined: joined.length > 0 ? Object.fromEntries(joined) : undefined });
}

function withTies<T extends Term>(term: T, ties: Tie[]): T {
  return withPins(term, { ties: ties.length > 0 ? ties : undefined });
}
