import { END_OF_TIME } from '../../domain/calendar.js';
import type { Caller } from '../../domain/callers/permissions.js';
import { Refusal } from '../../domain/refusal.js';
import {
  hasEnded,
  isFailing,
  isPaused,
  isPutOff,
  mayStillBill,
  type Billing,
  type BillingRequest,
} from '../../domain/stripe/subscription.js';
import type { StripeSubscription } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { findTerm, toTerm, type StoredTerm } from '../records/term.js';

export interface SubscriptionOfTerm {
  payerId: string | null;
  running: boolean;
  paused: boolean;
  /** Its next charge was moved, so a change of plan waits for that. */
  putOff: boolean;
  /** Its renewal has not been collected, and the member may pay another way. */
  failing: boolean;
  /** It could charge again, and this is its latest term. */
  mayBill: boolean;
  /** The last request to turn it off or on, while Stripe has not carried it out. */
  request: 'pending' | 'refused' | null;
}

/** The subscription behind a term, if it has one. */
export async function subscriptionOf(
  reading: Reading,
  term: StoredTerm,
): Promise<SubscriptionOfTerm | null> {
  const row = await subscriptionBehind(reading, term);
  if (!row) return null;
  const billing = billingOf(row);
  const isLast = lastTermOf(await termsServedBy(reading, row), row)?.id === term.id;
  return {
    payerId: row.payerId,
    running: !hasEnded(row) && !billing.itemRemoved,
    paused: !hasEnded(row) && isPaused(row),
    putOff: isPutOff(row, term),
    failing: isLast && isFailing(row, term, reading.now),
    mayBill: isLast && mayStillBill(billing, paidThroughOf(term)),
    request: row.requestFailed ? 'refused' : billing.pendingRequest && 'pending',
  };
}

export function refusePaused(): Refusal {
  return new Refusal(
    'conflict',
    'subscription_paused',
    'The subscription is paused in Stripe. The club can resume it there.',
  );
}

/** Whatever charges a card again is for its owner, among members, to decide. */
export async function requirePayer(
  reading: Reading,
  termId: string,
  { memberId }: Caller,
): Promise<void> {
  const subscription = memberId && (await subscriptionOf(reading, await findTerm(reading, termId)));
  if (subscription && subscription.payerId !== memberId) {
    throw new Refusal(
      'forbidden',
      'not_the_payer',
      'Only the person who pays for this subscription can do that.',
    );
  }
}

export function billingOf(row: StripeSubscription): Billing {
  return {
    ...row,
    itemRemoved: !row.itemId && row.otherItems.length > 0,
    pendingRequest:
      row.requestsDone < row.requestsMade && !row.requestFailed
        ? (row.request as BillingRequest)
        : null,
  };
}

/** Those that billed these terms, or wait to renew one of them. Oldest first. */
export async function subscriptionsOf(
  { db }: Reading,
  terms: StoredTerm[],
): Promise<StripeSubscription[]> {
  const theirs = terms.filter(({ subscriptionId }) => subscriptionId);
  if (theirs.length === 0) return [];
  const ids = theirs.map(({ subscriptionId }) => subscriptionId ?? '');
  const rows = await db.stripeSubscription.findMany({
    where: { OR: [{ id: { in: ids } }, { behindTermId: { in: theirs.map(({ id }) => id) } }] },
  });
  const began = ({ id, createdAt }: StripeSubscription): number =>
    Number(createdAt ?? terms.find((term) => term.subscriptionId === id)?.startsAt ?? END_OF_TIME);
  return rows.sort((a, b) => began(a) - began(b) || a.id.localeCompare(b.id));
}

/** The one that would renew a term: the newest that has not ended. */
export async function subscriptionBehind(
  reading: Reading,
  term: StoredTerm,
): Promise<StripeSubscription | undefined> {
  const rows = await subscriptionsOf(reading, [term]);
  return rows.findLast((row) => !hasEnded(row)) ?? rows.at(-1);
}

export async function termsServedBy(
  { db }: Reading,
  { id, behindTermId }: StripeSubscription,
): Promise<StoredTerm[]> {
  const OR = [{ subscriptionId: id }, ...(behindTermId ? [{ id: behindTermId }] : [])];
  return (await db.term.findMany({ where: { OR } })).map(toTerm);
}

export function paidThroughOf(term: StoredTerm | undefined): Date {
  return term?.billedUntil ?? term?.endsAt ?? END_OF_TIME;
}

export function lastTermOf(
  terms: StoredTerm[],
  { id, behindTermId }: Pick<StripeSubscription, 'id' | 'behindTermId'>,
): StoredTerm | undefined {
  // A prepaid term that it stands behind comes before any that it billed.
  const start = (term: StoredTerm): number =>
    term.billedUntil && term.subscriptionId === id ? term.startsAt.getTime() : 0;
  return terms
    .filter((term) => term.subscriptionId === id || term.id === behindTermId)
    .sort((a, b) => start(a) - start(b))
    .at(-1);
}

/** A subscription, with the term that it would renew. */
export async function billedSoFar(
  reading: Reading,
  id: string,
): Promise<{ row: StripeSubscription; last: StoredTerm | undefined; paidThrough: Date | null }> {
  const row = await reading.db.stripeSubscription.findUniqueOrThrow({ where: { id } });
  const last = lastTermOf(await termsServedBy(reading, row), row);
  return { row, last, paidThrough: last?.billedUntil ?? last?.endsAt ?? null };
}
