import type { InvoiceLink, ReversalUpdate } from '../../domain/stripe/facts.js';
import { lockName, type Change } from '../records/ledger.js';
import { isCollected } from '../records/payment.js';
import {
  APPLIED,
  ignored,
  reopenEvents,
  reopenEventsAbout,
  type EventOutcome,
} from '../records/inbox.js';
import { followReversals } from './follow-reversals.js';

const AWAITING_LINK = 'invoice_unknown';

/** A refund or dispute is kept even if its payment has not been heard of: that may come later. */
export async function applyReversal(
  change: Change,
  eventId: string,
  update: ReversalUpdate,
): Promise<EventOutcome> {
  const { db } = change;
  const { paymentIntentId, invoiceId, chargedAmount, reversal } = update;
  await lockName(change, `payment/${paymentIntentId}`);
  await db.stripeReversal.createMany({
    data: { ...reversal, eventId, paymentIntentId, chargedAmount },
    skipDuplicates: true,
  });
  if (invoiceId) await link(change, { paymentIntentId, invoiceId });

  const linked = await db.stripeInvoiceLink.findUnique({ where: { paymentIntentId } });
  if (linked) await lockName(change, `invoice/${linked.invoiceId}`);
  const payment = await db.payment.findFirst({ where: { stripePaymentIntentId: paymentIntentId } });
  if (payment && isCollected(payment)) {
    await followReversals(change, payment.id);
    return APPLIED;
  }
  const unlinked = {
    source: 'stripe',
    stripePaymentIntentId: null,
    amount: chargedAmount,
    status: 'paid',
  };
  if (
    !linked &&
    !payment &&
    chargedAmount > 0 &&
    (await db.payment.findFirst({ where: unlinked }))
  ) {
    const reason =
      'It may be for a subscription, but Stripe has not said which invoice this PaymentIntent paid.';
    return { state: 'attention', code: AWAITING_LINK, reason };
  }
  return ignored('It is for no known payment. It is kept, and applies if that payment arrives');
}

export async function applyInvoiceLink(change: Change, update: InvoiceLink): Promise<EventOutcome> {
  await lockName(change, `payment/${update.paymentIntentId}`);
  if (await link(change, update)) await reopenEventsAbout(change, update.paymentIntentId);
  return (await change.db.payment.count({ where: { key: update.invoiceId } })) > 0
    ? APPLIED
    : ignored('Its invoice is not known yet');
}

/** Notes which invoice a PaymentIntent paid. Gives true if that is new for a payment on record. */
export async function link(
  change: Change,
  { paymentIntentId, invoiceId }: Omit<InvoiceLink, 'kind'>,
): Promise<boolean> {
  await lockName(change, `invoice/${invoiceId}`);
  await change.db.stripeInvoiceLink.createMany({
    data: { paymentIntentId, invoiceId },
    skipDuplicates: true,
  });
  const { count } = await change.db.payment.updateMany({
    where: { key: invoiceId, stripePaymentIntentId: null },
    data: { stripePaymentIntentId: paymentIntentId },
  });
  return count > 0;
}

/** For an invoice whose PaymentIntent is unknown: reversals of the same amount must ask again. */
export async function reopenPossibleReversals(change: Change, amount: number): Promise<void> {
  const reversals = await change.db.stripeReversal.findMany({
    where: { chargedAmount: amount },
    orderBy: { at: 'desc' },
    take: 100,
  });
  await reopenEvents(change, {
    id: { in: reversals.map(({ eventId }) => eventId) },
    state: 'ignored',
  });
}
