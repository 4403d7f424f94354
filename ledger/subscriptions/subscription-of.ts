import type { Caller } from '../../domain/callers/permissions.js';
import { Refusal } from '../../domain/refusal.js';
import { hasEnded, type Billing, type BillingRequest } from '../../domain/stripe/subscription.js';
import type { StripeSubscription } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { findTerm } from '../records/term.js';

/** The subscription behind a term, if it has one. */
export async function subscriptionOf(
  { db }: Reading,
  term: { subscriptionId: string | null },
): Promise<{ payerId: string | null; running: boolean } | null> {
  const row =
    term.subscriptionId &&
    (await db.stripeSubscription.findUnique({ where: { id: term.subscriptionId } }));
  return row ? { payerId: row.payerId, running: !hasEnded(row) } : null;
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
    pendingRequest: row.requestsDone < row.requestsMade ? (row.request as BillingRequest) : null,
  };
}
