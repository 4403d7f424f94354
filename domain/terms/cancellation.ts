// Ending a term, and taking that back. Each function gives the membership's terms as they then stand.
import { sameInstant } from '../calendar.js';
import { Refusal } from '../refusal.js';
import { layOut, swap } from './chain.js';
import { tiedTo, withPins } from './pins.js';
import { reopenBehind } from './resell.js';
import { isVoid, type Term } from './term.js';

/** When staff end access, the next term must not move up and open it again. */
export function cancel<T extends Term>(terms: T[], term: T, when: 'now' | 'at-end', at: Date): T[] {
  if (when === 'at-end' && !term.endsAt)
    throw Refusal.field('term_has_no_end', 'when', 'a lifetime term can only be cancelled now');
  const behind = [
    ...terms.slice(terms.findIndex(({ id }) => id === term.id) + 1),
    ...tiedTo(term, 'behind'),
  ];
  const cancelled = withPins(term, { keepsPlaceFor: behind.map(({ id }) => id) });
  return layOut(swap(terms, { ...cancelled, cancellation: when, cancelledAt: at }));
}

/** Its money went back, or its subscription was paused or ended at once. What is queued behind it moves up. */
export function stop<T extends Term>(
  terms: T[],
  term: T,
  how: 'now' | 'refund' | 'dispute' | 'paused',
  at: Date,
): T[] {
  const { cancellation, cancelledAt } = term;
  const { keepsPlaceFor } = term.pins;
  const beforeStop =
    cancellation && cancelledAt && keepsPlaceFor
      ? { cancellation, cancelledAt: cancelledAt.toISOString(), keepsPlaceFor }
      : term.pins.beforeStop;
  const atOnce = terms.filter((other) => other.id !== term.id && sameInstant(other.paidAt, at));
  const stoppedAfter = atOnce.length > 0 ? atOnce.map(({ id }) => id) : undefined;
  const stopped = withPins(term, { keepsPlaceFor: undefined, beforeStop, stoppedAfter });
  return layOut(swap(terms, { ...stopped, cancellation: how, cancelledAt: at }));
}

/** Its money is here after all. What staff had cancelled before stays cancelled. */
export function undoStop<T extends Term>(terms: T[], term: T): T[] {
  const before = term.pins.beforeStop;
  if (!before) return restore(terms, term);
  const { cancellation, cancelledAt, keepsPlaceFor } = before;
  const cancelled = withPins(term, { keepsPlaceFor, beforeStop: undefined });
  return layOut(swap(terms, { ...cancelled, cancellation, cancelledAt: new Date(cancelledAt) }));
}

export function restore<T extends Term>(terms: T[], term: T): T[] {
  const restored = withPins(term, { keepsPlaceFor: undefined, beforeStop: undefined });
  return layOut(swap(terms, { ...restored, cancellation: null, cancelledAt: null }));
}

/** As if it had never been entered. */
export function makeVoid<T extends Term>(terms: T[], term: T, at: Date): T[] {
  if (isVoid(term)) return terms;
  const { cancellation, cancelledAt } = term;
  const beforeVoid =
    cancellation && cancelledAt
      ? { cancellation, cancelledAt: cancelledAt.toISOString() }
      : undefined;
  const voided = { ...withPins(term, { beforeVoid }), cancellation: 'void', cancelledAt: at };
  return layOut(reopenBehind(swap(terms, voided), term.id));
}

export function undoVoid<T extends Term>(terms: T[], term: T): T[] {
  const before = term.pins.beforeVoid;
  return layOut(
    swap(terms, {
      ...withPins(term, { beforeVoid: undefined }),
      cancellation: before?.cancellation ?? null,
      cancelledAt: before ? new Date(before.cancelledAt) : null,
    }),
  );
}
