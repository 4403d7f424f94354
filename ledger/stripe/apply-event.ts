import type { Fact, LookedUp } from '../../domain/stripe/facts.js';
import type { Change, Reading } from '../records/ledger.js';
import { applyInvoice } from './apply-invoice.js';
import { applyOneOff } from './apply-one-off.js';
import { applyInvoiceLink, applyReversal } from './apply-reversal.js';
import { applySubscriptionUpdate } from './apply-subscription-update.js';
import { ignored, settleEvent, type EventOutcome } from '../records/inbox.js';

/**
 * Applies an event and marks it so, in one transaction. To stay clear of deadlocks, every path
 * takes its locks in one order: PaymentIntent, invoice, subscription, customer, email, member.
 */
export async function applyEvent(
  change: Change,
  eventId: string,
  lookedUp: LookedUp,
): Promise<void> {
  const outcome = await apply(change, eventId, lookedUp);
  await settleEvent(change, eventId, { ...outcome, subject: subjectOf(lookedUp.fact) });
}

async function apply(change: Change, eventId: string, lookedUp: LookedUp): Promise<EventOutcome> {
  const { fact } = lookedUp;
  switch (fact.kind) {
    case 'one-off':
      return applyOneOff(change, fact);
    case 'invoice':
      return applyInvoice(change, fact, lookedUp);
    case 'subscription':
      return applySubscriptionUpdate(change, fact, lookedUp);
    case 'reversal':
      return applyReversal(change, eventId, fact);
    case 'invoice-link':
      return applyInvoiceLink(change, fact);
    case 'unrelated':
      return ignored(fact.reason);
  }
}

export function subjectOf(fact: Fact): string | undefined {
  if (fact.kind === 'one-off') return fact.key;
  if ('subscriptionId' in fact) return fact.subscriptionId;
  return 'paymentIntentId' in fact ? fact.paymentIntentId : undefined;
}

/** Which of the things that a fact names are already on record. */
export async function whatIsKnown(
  { db, config }: Reading,
  fact: Fact,
): Promise<Record<'payment' | 'customer' | 'subscription' | 'listedPrices', boolean>> {
  const subject = subjectOf(fact);
  const customerId = 'buyer' in fact ? fact.buyer.customerId : null;
  const ofSubscription = 'subscriptionId' in fact;
  return {
    payment:
      !!subject &&
      !ofSubscription &&
      (await db.payment.count({
        where: { OR: [{ key: subject }, { stripePaymentIntentId: subject }] },
      })) > 0,
    customer: !!customerId && (await db.stripeCustomer.count({ where: { id: customerId } })) > 0,
    subscription:
      ofSubscription && (await db.term.count({ where: { subscriptionId: subject } })) > 0,
    listedPrices: config.plans.some(({ stripePrices }) => stripePrices.length > 0),
  };
}
