// What a purchase would do. A quote stops here; a payment goes on to store it.
import { randomUUID } from 'node:crypto';
import type { Plan } from '../../domain/config/plan.js';
import { listPrice, type SeatChoice } from '../../domain/seats/kinds.js';
import { layOut, positionOfPurchase } from '../../domain/terms/chain.js';
import { conditionsOf, type Overrides } from '../../domain/terms/conditions.js';
import { priceOf } from '../../domain/terms/price.js';
import { spanOfPurchase, type Obstacle } from '../../domain/terms/renewal.js';
import { isStopped, newTerm } from '../../domain/terms/term.js';
import type { Reading } from '../records/ledger.js';
import { draftTerm, termIn, type StoredTerm } from '../records/term.js';

export interface Order extends Overrides {
  plan: Plan;
  paidAt: Date;
  quantity: number;
  seats?: SeatChoice[];
}

export interface PlacedPurchase {
  term: StoredTerm;
  /** The whole membership, with the new term in its place. */
  terms: StoredTerm[];
  price: number;
}

export function placePurchase(
  { config, now }: Reading,
  held: StoredTerm[],
  order: Order,
): PlacedPurchase | Obstacle {
  const { plan, paidAt, quantity } = order;
  const conditions = conditionsOf(plan, config.organisation.timeZone, order);
  const span = spanOfPurchase({ ...conditions, paidAt, cancelledAt: null }, held);
  if (typeof span === 'string') return span;

  const origin = { id: randomUUID(), createdAt: now, paidAt, placement: 'paid' } as const;
  const draft = draftTerm(newTerm(origin, conditions, span), {
    planCode: plan.code,
    source: 'purchase',
    quantity,
  });
  const terms = layOut(held.toSpliced(positionOfPurchase(held, paidAt), 0, draft));
  const term = termIn(terms, draft.id);
  return {
    term,
    terms,
    price: priceOf({ ...plan, price: listPrice(plan, quantity, order.seats) }, term),
  };
}

/** The message that a purchase brings, given what the membership held before it. */
export function greetingAfter(held: StoredTerm[]): 'welcome' | 'renewal-thanks' {
  return held.every(isStopped) ? 'welcome' : 'renewal-thanks';
}
