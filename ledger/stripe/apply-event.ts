import type { Fact, Findings } from '../../domain/stripe/facts.js';
import type { Change, Reading } from '../ledger.js';
import { applyInvoice } from './apply-invoice.js';
import { applyOneOff } from './apply-one-off.js';
import { applyInvoiceLink, applyReversal } from './apply-reversal.js';
import { applySubscriptionNews } from './apply-subscription-news.js';
import { ignored, settleEvent, type Verdict } from './inbox.js';

/**
 * Applies an event and marks it so, in one transaction. To stay clear of deadlocks, every path
 * takes its turns in one order: PaymentIntent, invoice, subscription, customer, email, member.
 */
export async function applyEvent(
  change: Change,
  eventId: string,
  findings: Findings,
): Promise<void> {
  const verdict = await apply(change, eventId, findings);
  await settleEvent(change, eventId, { ...verdict, subject: subjectOf(findings.fact) });
}

async function apply(change: Change, eventId: string, findings: Findings): Promise<Verdict> {
  const { fact } = findings;
  switch (fact.kind) {
    case 'one-off':
      return applyOneOff(change, fact);
    case 'invoice':
      return applyInvoice(change, fact, findings);
    case 'subscription':
      return applySubscriptionNews(change, fact, findings);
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
