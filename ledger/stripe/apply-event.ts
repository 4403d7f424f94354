import type { Fact, LookedUp } from '../../domain/stripe/facts.js';
import { ignored, type EventOutcome } from '../records/inbox.js';
import type { Change, Reading } from '../records/ledger.js';
import { applyInvoice } from './apply-invoice.js';
import { applyOneOff } from './apply-one-off.js';
import { applyCreditNote, applyReversal } from './apply-reversal.js';
import { applySubscriptionUpdate } from './apply-subscription-update.js';
import { applyInvoiceLink } from './invoice-links.js';

/**
 * To stay clear of deadlocks, every path takes its locks in one order: PaymentIntent, invoice,
 * subscription, customer, email, member.
 */
export async function applyEvent(
  change: Change,
  eventId: string,
  lookedUp: LookedUp,
): Promise<EventOutcome> {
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
    case 'credit-note':
      return applyCreditNote(change, fact);
    case 'unrelated':
      return ignored(fact.reason);
  }
}

export function subjectOf(fact: Fact): string | undefined {
  if (fact.kind === 'one-off') return fact.key;
  if (fact.kind === 'credit-note') return fact.invoiceId;
  if (fact.kind === 'invoice') return fact.subscriptionId ?? fact.id;
  if (fact.kind === 'subscription') return fact.subscriptionId;
  return 'paymentIntentId' in fact ? fact.paymentIntentId : undefined;
}

type Questions = Record<'payment' | 'customer' | 'subscription', () => Promise<boolean>>;

/** Which of the things that a fact names are already on record. Most events raise none of these. */
export function whatIsKnown(
  { db, config }: Reading,
  fact: Fact,
): Questions & { listedPrices: string[] } {
  const subject = subjectOf(fact);
  const customerId = 'buyer' in fact ? fact.buyer.customerId : null;
  const ofSubscription = 'subscriptionId' in fact;
  return {
    payment: async () =>
      !!subject &&
      !ofSubscription &&
      (await db.payment.count({
        where: { OR: [{ key: subject }, { stripePaymentIntentId: subject }] },
      })) > 0,
    customer: async () =>
      !!customerId && (await db.stripeCustomer.count({ where: { id: customerId } })) > 0,
    subscription: async () =>
      ofSubscription && (await db.term.count({ where: { subscriptionId: subject } })) > 0,
    listedPrices: listedPricesOf({ config }),
  };
}

export function listedPricesOf({ config }: Pick<Reading, 'config'>): string[] {
  return config.plans.flatMap(({ stripePrices }) => stripePrices);
}
