// Adding a purchase to a membership, and putting one right.
import { layOut, positionOfPurchase } from './chain.js';
import { withPins } from './pins.js';
import { sell, type Obstacle } from './renewal.js';
import { editsOn, reopenBehind, withoutEditsOn } from './resell.js';
import { newTerm, type Conditions, type Term } from './term.js';

/** A purchase that is not yet among the membership's terms, or why it can buy nothing. */
export function newPurchase(
  held: Term[],
  {
    replaces = [],
    ...entered
  }: Pick<Term, 'id' | 'createdAt' | 'paidAt'> & { replaces?: string[] },
  conditions: Conditions,
): Term | Obstacle {
  const sold = sell({ ...entered, ...conditions, replaces, cancelledAt: null, pins: {} }, held);
  if (typeof sold === 'string') return sold;
  return {
    ...newTerm({ ...entered, origin: 'paid' }, conditions, sold),
    replaces,
    soldWithEdits: editsOn(held),
  };
}

/** Purchases that were paid later queue behind it, as if it had been heard of first. */
export function withPurchase<T extends Term>(
  held: T[],
  term: T,
  position = positionOfPurchase(held, term),
): T[] {
  return layOut(reopenBehind(held.toSpliced(position, 0, term), term.id));
}

/** The terms as if this one had never been bought. */
export function withoutPurchase<T extends Term>(terms: T[], { id }: Term): T[] {
  return layOut(reopenBehind(terms, id).filter((term) => term.id !== id));
}

/**
 * Enters a purchase again with another day or other conditions, perhaps in another membership.
 * `held` leaves it out. What staff have edited on it stays, but for an end that no longer applies.
 */
export function withCorrectedPurchase<T extends Term>(held: T[], term: T): T[] | Obstacle {
  const { start } = term.pins;
  const loose = withPins(term, { start: start?.kept ? undefined : start });
  const sold = sell(
    { ...loose, cancelledAt: null },
    held.slice(0, positionOfPurchase(held, loose)),
  );
  if (typeof sold === 'string') return sold;
  const corrected = { ...loose, ...sold, soldWithEdits: term.soldWithEdits ?? editsOn(held) };
  if (!sold.soldEndsAt === !term.soldEndsAt) return withPurchase(held, corrected);
  // An edited end counts from the end that was sold, and would cut a term for life to days.
  const open = withPins(corrected, { end: undefined, forLife: undefined, months: undefined });
  return withPurchase(withoutEditsOn(held, term), open);
}
