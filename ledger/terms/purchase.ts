// What a purchase would do. A quote stops here; a payment goes on to store it.
import { randomUUID } from 'node:crypto';
import { dayOf } from '../../domain/calendar.js';
import { pricedOn, type Plan } from '../../domain/config/plan.js';
import { payable } from '../../domain/money.js';
import { listPrice, type SeatChoice } from '../../domain/seats/kinds.js';
import { positionOfPurchase } from '../../domain/terms/chain.js';
import { conditionsOf, type Overrides } from '../../domain/terms/conditions.js';
import { priceOf } from '../../domain/terms/price.js';
import { newPurchase, withPurchase } from '../../domain/terms/purchase.js';
import type { Obstacle } from '../../domain/terms/renewal.js';
import { firstDayOf, isStopped } from '../../domain/terms/term.js';
import type { Reading } from '../records/ledger.js';
import { draftTerm, termIn, type StoredTerm } from '../records/term.js';

export interface Order extends Overrides {
  plan: Plan;
  paidAt: Date;
  quantity: number;
  seats?: SeatChoice[];
  /** For a change to a plan of another length: the terms that it takes the place of. */
  replaces?: string[];
  /** A term that it must queue behind, however early it was paid. */
  behind?: string;
  /** For a payment that is entered again: the club's zone when it was first entered. */
  timeZone?: string;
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
  const { plan, paidAt, quantity, replaces } = order;
  const conditions = conditionsOf(plan, order.timeZone ?? config.organisation.timeZone, order);
  const bought = newPurchase(
    held,
    { id: randomUUID(), createdAt: now, paidAt, replaces },
    conditions,
  );
  if (typeof bought === 'string') return bought;

  const draft = draftTerm(bought, { planCode: plan.code, source: 'purchase', quantity });
  const position = Math.max(
    positionOfPurchase(held, draft),
    held.findIndex(({ id }) => id === order.behind) + 1,
  );
  const terms = withPurchase(held, draft, position);
  const term = termIn(terms, draft.id);
  return { term, terms, price: priceOfOrder(order, term, config.organisation.currency) };
}

export function priceOfOrder(
  { plan: listed, paidAt, quantity, seats }: Order,
  term: StoredTerm,
  currency: string,
): number {
  const plan = pricedOn(listed, dayOf(paidAt, term.timeZone), firstDayOf(term));
  return payable(priceOf({ ...plan, price: listPrice(plan, quantity, seats) }, term), currency);
}

/** The message that a purchase brings, given what the membership held before it. */
export function greetingAfter(held: StoredTerm[]): 'welcome' | 'renewal-thanks' {
  return held.every(isStopped) ? 'welcome' : 'renewal-thanks';
}
