// A session, a PaymentIntent and an invoice can all be one payment, which must count once.
import type { OneOff } from '../../domain/stripe/facts.js';
import type { EventOutcome } from '../records/inbox.js';
import { lockName, type Change } from '../records/ledger.js';
import type { Payment } from '../records/payment.js';
import { intentsOf, linkAll } from './invoice-links.js';

/** Finds its payment by its own key, or by that of the invoice or PaymentIntent that goes with it. */
export async function lockOneOff(
  change: Change,
  { key, paymentIntentId, sessionId, invoiceId: named, metadata }: OneOff,
): Promise<{ found: Payment | null; invoiceId: string | null }> {
  const { db } = change;
  if (named) await linkAll(change, named, paymentIntentId ? [paymentIntentId] : []);
  else await lockName(change, `payment/${key}`);
  const mayHaveInvoice = !named && !sessionId && !!metadata.tenure_plan;
  const link = mayHaveInvoice
    ? await db.stripeInvoiceLink.findUnique({ where: { paymentIntentId: key } })
    : null;
  if (link) await lockName(change, `invoice/${link.invoiceId}`);
  const invoiceId = named ?? link?.invoiceId ?? null;
  const keys = invoiceId ? [key, invoiceId, ...(await intentsOf(change, invoiceId))] : [key];
  // A subscription's invoice is paid by a PaymentIntent too.
  const found = await db.payment.findFirst({
    where: { key: { in: keys }, stripeSubscriptionId: null },
  });
  return { found, invoiceId };
}

export const UNLINKED: EventOutcome = {
  state: 'attention',
  code: 'invoice_unknown',
  reason:
    'It may be a payment that is already on record. It waits until Stripe says which PaymentIntent paid the invoice.',
};

/** Since basil, an invoice and its PaymentIntent do not name each other, and each could count as a payment. */
export async function mayBeOnRecord(
  change: Change,
  { paymentIntentId, sessionId, buyer: { customerId }, amount, at }: OneOff,
  invoiceId: string | null,
): Promise<boolean> {
  if (sessionId || !customerId || amount === 0 || (invoiceId && paymentIntentId)) return false;
  if (invoiceId && (await intentsOf(change, invoiceId)).length > 0) return false;
  await lockName(change, `customer/${customerId}`);
  const where = {
    ...{ stripeCustomerId: customerId, amount, stripeSubscriptionId: null },
    stripePaymentIntentId: invoiceId ? { not: null } : null,
    paidAt: { gte: new Date(at.getTime() - 300_000), lte: new Date(at.getTime() + 300_000) },
  };
  return (await change.db.payment.count({ where })) > 0;
}
