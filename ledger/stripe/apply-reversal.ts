import type { CreditNote, ReversalUpdate } from '../../domain/stripe/facts.js';
import { APPLIED, ignored, type EventOutcome } from '../records/inbox.js';
import { lockName, type Change } from '../records/ledger.js';
import { isCollected, lockPayment, updatePayment } from '../records/payment.js';
import { followReversals } from './follow-reversals.js';
import { linkAll, paymentForInvoice } from './invoice-links.js';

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
  if (invoiceId) await linkAll(change, invoiceId, [paymentIntentId]);

  const linked = await db.stripeInvoiceLink.findUnique({ where: { paymentIntentId } });
  if (linked) await lockName(change, `invoice/${linked.invoiceId}`);
  const payment =
    (await db.payment.findFirst({ where: { stripePaymentIntentId: paymentIntentId } })) ??
    (linked && (await paymentForInvoice(change, linked.invoiceId)));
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

/** A credit note may be a gesture, or may end the membership: only staff can say. */
export async function applyCreditNote(
  change: Change,
  { invoiceId }: CreditNote,
): Promise<EventOutcome> {
  await lockName(change, `invoice/${invoiceId}`);
  const found = await paymentForInvoice(change, invoiceId);
  if (!found || !isCollected(found)) return ignored('It is for no known payment');
  const payment = await lockPayment(change, found.id);
  // Its refund has said the same, or will.
  if (payment.reversedAt || payment.flag === 'partial_refund' || payment.flag === 'credit_note')
    return APPLIED;
  if (payment.flag) {
    const reason = `Stripe has a credit note for the invoice ${invoiceId}, whose payment is already flagged.`;
    return { state: 'attention', code: 'credit_note', reason };
  }
  const why = { action: 'payment.flagged', reason: 'Stripe has a credit note for it' };
  await updatePayment(change, payment, { flag: 'credit_note' }, why);
  return APPLIED;
}
