import { moneyInWords } from '../../domain/money.js';
import { Refusal } from '../../domain/refusal.js';
import { findPayment, type PaymentWithTerm } from '../payments/list-payments.js';
import { revisePayment } from '../payments/revise-payment.js';
import { audit } from '../records/audit.js';
import type { Change } from '../records/ledger.js';
import type { Payment, PaymentStatus } from '../records/payment.js';
import { applyReversal } from '../stripe/apply-reversal.js';
import { correcting, tellOfCorrection, type Correction } from './correction.js';

export interface Refund extends Correction {
  /** By default all that is left. */
  amount?: number;
}

/** What a refund would give back, if the payment can take it. */
export function amountToRefund(payment: Payment, asked: number | undefined): number {
  const left = Number(payment.amount - payment.refunded);
  if (payment.status !== 'paid' && payment.status !== 'partly-refunded')
    throw new Refusal(
      'conflict',
      'not_refundable',
      `This payment is ${payment.status}, so nothing can be refunded.`,
    );
  if (left === 0)
    throw new Refusal(
      'conflict',
      'not_refundable',
      'No money was paid, so nothing can be refunded.',
    );
  if (asked !== undefined && asked > left)
    throw Refusal.field(
      'refund_too_large',
      'amount',
      `must be at most ${moneyInWords(left, payment.currency)}, which is what is left`,
    );
  return asked ?? left;
}

/** How an offline payment stands when `refunded` of it has gone back in all. */
export function refundedBy(
  { amount, reversedAt }: Pick<Payment, 'amount' | 'reversedAt'>,
  refunded: number,
  now: Date,
): { status: PaymentStatus; refunded: number; reversedAt: Date | null } {
  if (refunded === 0) return { status: 'paid', refunded, reversedAt: null };
  return refunded < amount
    ? { status: 'partly-refunded', refunded, reversedAt: null }
    : { status: 'refunded', refunded, reversedAt: reversedAt ?? now };
}

/** Records money that the club has given back itself. All of it ends the term; a part leaves it. */
export function refundOfflinePayment(
  outer: Change,
  id: string,
  request: Refund,
): Promise<PaymentWithTerm> {
  return correcting(outer, id, request, (change, payment) => {
    const after = refundedBy(
      payment,
      Number(payment.refunded) + amountToRefund(payment, request.amount),
      change.now,
    );
    // Money that bought nothing needs no more attention once it has gone back.
    const flag = after.reversedAt ? null : payment.flag;
    const why = {
      action: `payment.${after.status}`,
      reason: 'Refunded by staff',
      note: request.reason,
    };
    return revisePayment(change, payment, { ...after, flag }, why);
  });
}

/** Records a refund that Stripe has just made for us, without waiting for its event. */
export async function recordStripeRefund(
  outer: Change,
  before: Payment & { stripePaymentIntentId: string },
  refund: { id: string; amount: number; at: Date },
  request: Correction,
): Promise<PaymentWithTerm> {
  const change = { ...outer, quiet: true };
  const { id, memberId, stripePaymentIntentId: paymentIntentId } = before;
  const amount = Number(before.refunded) + refund.amount;
  const status = amount < before.amount ? 'partial' : 'full';
  await applyReversal(change, refund.id, {
    ...{ kind: 'reversal', paymentIntentId, invoiceId: null, chargedAmount: Number(before.amount) },
    reversal: {
      type: 'refund',
      objectId: refund.id,
      status,
      amount,
      madeAt: refund.at,
      at: refund.at,
    },
  });
  await change.db.payment.updateMany({
    where: { id, flag: 'partial_refund' },
    data: { flag: before.flag },
  });
  const asked = {
    action: 'payment.refund-made',
    reason: 'Refunded through Stripe',
    note: request.reason,
  };
  await audit(change, { ...asked, memberId, termId: before.termId ?? undefined, paymentId: id });
  if (request.notify) await tellOfCorrection(outer, id, memberId);
  return findPayment(change, id);
}
