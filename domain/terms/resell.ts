// What a purchase bought depends on the payments before it, which can be corrected or heard of
// late. So it is sold again against those as they are now known, but with the edits of its own day.
import { editsOf, isEdited, tiedTo, withPins, type Edits } from './pins.js';
import { place } from './place.js';
import { sell } from './renewal.js';
import { enteredBefore, isVoid, type Term } from './term.js';

/** The edits that stand on a membership's terms, for a purchase to remember. */
export function editsOn(terms: Term[]): Record<string, Edits> {
  const entries = terms.filter(isEdited).map(({ id, pins }) => [id, editsOf(pins)]);
  return JSON.parse(JSON.stringify(Object.fromEntries(entries))) as Record<string, Edits>;
}

/** Edits that are taken off were a mistake, so what was bought meanwhile is sold as if without them. */
export function withoutEditsOn<T extends Term>(terms: T[], { id }: Term): T[] {
  return terms.map((term) => {
    if (!term.soldWithEdits?.[id]) return term;
    const others = Object.entries(term.soldWithEdits).filter(([other]) => other !== id);
    return { ...term, soldWithEdits: Object.fromEntries(others) };
  });
}

/** Lets the purchases behind a term be sold again, also those that an earlier release sold. */
export function reopenBehind<T extends Term>(terms: T[], id: string): T[] {
  const position = terms.findIndex((term) => term.id === id);
  return terms.map((term, index) => (index > position ? reopened(term, terms) : term));
}

export function reopened<T extends Term>(term: T, terms: Term[]): T {
  const closed = term.origin === 'paid' && !term.soldWithEdits && !term.soldInDays;
  return closed
    ? { ...term, soldWithEdits: editsOn(terms.filter(({ id }) => id !== term.id)) }
    : term;
}

/** `ahead` is laid out. */
export function resell<T extends Term>(term: T, ahead: Term[]): T {
  if (!term.soldWithEdits || term.pins.start || tiedTo(term, 'ahead').length > 0) return term;
  const sold = sell({ ...term, cancelledAt: null }, asTheyStood(ahead, term));
  // Money that would now buy nothing keeps its stretch, and the books check names the overlap.
  return typeof sold === 'string' ? term : { ...term, ...sold };
}

function asTheyStood(ahead: Term[], purchase: Term): Term[] {
  const stood: Term[] = [];
  let differs = false;
  for (const term of ahead) {
    const then = asItStood(term, purchase);
    differs ||= then !== term;
    if (then) stood.push(differs ? place(then, stood) : then);
  }
  return stood;
}

function asItStood(term: Term, purchase: Term): Term | null {
  const byStaff = term.origin === 'given' || term.replaces.length > 0;
  if (purchase.pins.joined?.[term.id] || (byStaff && enteredBefore(purchase, term))) return null;

  const { cancelledAt, pins } = term;
  const isLater =
    !!cancelledAt && (cancelledAt > purchase.paidAt || !!pins.stoppedAfter?.includes(purchase.id));
  const stoppedLater = isLater && !isVoid(term) && !pins.keepsPlaceFor;
  const running = stoppedLater ? { ...term, cancellation: null, cancelledAt: null } : term;
  const edits = editsOf(purchase.soldWithEdits?.[term.id] ?? {});
  if (
    JSON.stringify(Object.values(edits), ORDER) ===
    JSON.stringify(Object.values(editsOf(pins)), ORDER)
  )
    return running;
  return withPins(running, { ...edits, start: edits.start ?? (pins.start?.kept && pins.start) });
}

// PostgreSQL gives the keys of an object back in an order of its own.
const ORDER = ['at', 'zone', 'yields'];
