import type { InvoiceLink, ReversalNews } from '../../domain/stripe/facts.js';
import { takeTurn, type Change } from '../ledger.js';
import { isCollected } from '../payments/store-payment.js';
import { APPLIED, ignored, reopenEvents, reopenEventsAbout, type Verdict } from './inbox.js';
import { updateStanding } from './update-standing.js';

const AWAITING_LINK = 'invoice_unknown';

/** A refund or dispute is kept even if its payment has not been heard of: that may come later. */
export async function applyReversal(
  change: Change,
  eventId: string,
  news: ReversalNews,
): Promise<Verdict> {
  const { db } = change;
  const { paymentIntentId, invoiceId, chargedAmount, reversal } = news;
  await takeTurn(change, `payment/${paymentIntentId}`);
  await db.stripeReversal.createMany({
    data: { ...reversal, eventId, paymentIntentId, chargedAmount },
    skipDuplicates: true,
  });
  if (invoiceId) await link(change, { paymentIntentId, invoiceId });

  const linked = await db.stripeInvoiceLink.findUnique({ where: { paymentIntentId } });
  if (linked) await takeTurn(change, `invoice/${linked.invoiceId}`);
  const payment = await db.payment.findFirst({ where: { stripePaymentIntentId: paymentIntentId } });
  if (payment && isCollected(payment)) {
    await updateStanding(change, payment.id);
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

export async function applyInvoiceLink(change: Change, news: InvoiceLink): Promise<Verdict> {
  await takeTurn(change, `payment/${news.paymentIntentId}`);
  if (await link(change, news)) await reopenEventsAbout(change, news.paymentIntentId);
  return (await change.db.payment.count({ where: { key: news.invoiceId } })) > 0
    ? APPLIED
    : ignored('Its invoice is not known yet');
}

/** Notes which invoice a PaymentIntent paid. Gives true if that is news for a payment on record. */
export async function link(
  change: Change,
  { paymentIntentId, invoiceId }: Omit<InvoiceLink, 'kind'>,
): Promise<boolean> {
  await takeTurn(change, `invoice/${invoiceId}`);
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
