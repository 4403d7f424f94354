// Which PaymentIntents paid which invoice.
import type { InvoiceLink } from '../../domain/stripe/facts.js';
import { APPLIED, ignored, reopenEventsAbout, type EventOutcome } from '../records/inbox.js';
import { lockName, type Change, type Reading } from '../records/ledger.js';
import type { Payment } from '../records/payment.js';

/** Locks the PaymentIntents and then the invoice, and notes that they belong together. */
export async function linkAll(change: Change, invoiceId: string, intents: string[]): Promise<void> {
  const { db } = change;
  for (const id of intents.toSorted()) await lockName(change, `payment/${id}`);
  await lockName(change, `invoice/${invoiceId}`);
  if (intents.length === 0) return;
  await db.stripeInvoiceLink.createMany({
    data: intents.map((paymentIntentId) => ({ paymentIntentId, invoiceId })),
    skipDuplicates: true,
  });
  await db.payment.updateMany({
    where: { key: invoiceId, stripePaymentIntentId: null },
    data: { stripePaymentIntentId: intents[0] },
  });
}

export async function intentsOf({ db }: Reading, invoiceId: string): Promise<string[]> {
  const links = await db.stripeInvoiceLink.findMany({ where: { invoiceId } });
  return links.map(({ paymentIntentId }) => paymentIntentId);
}

/** The payment for an invoice, whether it is known by that or by the PaymentIntent that paid it. */
export async function paymentForInvoice(reading: Reading, id: string): Promise<Payment | null> {
  const keys = [id, ...(await intentsOf(reading, id))];
  return reading.db.payment.findFirst({ where: { key: { in: keys } } });
}

export async function applyInvoiceLink(
  change: Change,
  { invoiceId, paymentIntentId }: InvoiceLink,
): Promise<EventOutcome> {
  await linkAll(change, invoiceId, [paymentIntentId]);
  const payment = await paymentForInvoice(change, invoiceId);
  if (!payment) return ignored('Its invoice is not known yet');
  for (const subject of [paymentIntentId, invoiceId]) await reopenEventsAbout(change, subject);
  return APPLIED;
}
