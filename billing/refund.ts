import { Refusal } from '../domain/refusal.js';
import { needAccount } from '../gateways/stripe/client.js';
import { createRefund } from '../gateways/stripe/refunds.js';
import {
  amountToRefund,
  recordStripeRefund,
  refundOfflinePayment,
  type Refund,
} from '../ledger/corrections/refund-payment.js';
import { findPayment, type PaymentWithTerm } from '../ledger/payments/list-payments.js';
import type { Work } from '../ledger/records/ledger.js';
import { intentsOf } from '../ledger/stripe/invoice-links.js';
import type { BillingServices } from './billing.js';

interface RefundRequest extends Refund {
  /** Asks Stripe nothing. */
  dryRun?: boolean;
  /** What had gone back when a form was drawn, so that sending it again makes no second refund. */
  refunded?: number;
  /** The same for each retry of one request. */
  retryKey?: string;
}

/** Makes a refund in Stripe if the payment was made there, and gives the work that records it. */
export async function startRefund(
  { ledger, stripe }: BillingServices,
  id: string,
  { dryRun, refunded, retryKey, ...request }: RefundRequest,
): Promise<Work<PaymentWithTerm>> {
  const reading = await ledger.read();
  const payment = await findPayment(reading, id);
  if (refunded !== undefined && refunded !== Number(payment.refunded))
    throw new Refusal(
      'conflict',
      'payment_changed',
      'A refund of this payment has been recorded meanwhile, so no other was made.',
    );
  if (payment.source !== 'stripe') return (change) => refundOfflinePayment(change, id, request);

  const amount = amountToRefund(payment, request.amount);
  const account = needAccount(stripe, 'refund a Stripe payment');
  const { stripePaymentIntentId: paymentIntentId } = payment;
  if (!paymentIntentId)
    throw new Refusal(
      'conflict',
      'not_refundable',
      'Stripe has not said how this invoice was paid. Refund it in the Stripe Dashboard.',
    );

  if (payment.key && (await intentsOf(reading, payment.key)).length > 1)
    throw new Refusal(
      'conflict',
      'not_refundable',
      'This invoice was paid in parts. Refund them in the Stripe Dashboard.',
    );
  // The same until a refund is on record, so a double click or a retry after a lost answer refunds once.
  const earlier = await reading.db.stripeReversal.count({
    where: { paymentIntentId, type: 'failed-refund' },
  });
  const key = `refund/${payment.id}/${retryKey ?? `${payment.refunded}/${earlier}/${amount}`}`;
  const refund = dryRun
    ? { id: 'preview', amount, at: reading.now }
    : await createRefund(account, { paymentIntentId, amount }, key);
  return (change) =>
    recordStripeRefund(
      change,
      { ...payment, stripePaymentIntentId: paymentIntentId },
      refund,
      request,
    );
}
