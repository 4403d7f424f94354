import { dayOf, endOfDay } from '../../domain/calendar.js';
import { instantOf, type Moment } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import type { PaymentWithTerm } from '../payments/list-payments.js';
import { revisePayment } from '../payments/revise-payment.js';
import type { Change } from '../records/ledger.js';
import { findMember, notErased } from '../records/member.js';
import { asEnteredOf, type Payment, type PaymentMethod } from '../records/payment.js';
import { correcting, type Correction } from './correction.js';
import { enterAgain } from './enter-again.js';
import { refundedBy } from './refund-payment.js';

export interface PaymentCorrection extends Correction {
  amount?: number;
  paidAt?: Moment;
  method?: PaymentMethod | null;
  reference?: string | null;
  member?: string;
  plan?: string;
  chapter?: string | null;
}

/** Changes an offline payment, and leaves its term as if it had been entered rightly. */
export function correctPayment(
  outer: Change,
  id: string,
  request: PaymentCorrection,
): Promise<PaymentWithTerm> {
  return correcting(outer, id, request, async (change, payment) => {
    if (payment.status === 'void')
      throw new Refusal('conflict', 'payment_void', 'This payment is void. Restore it first.');
    const { method, reference, amount = Number(payment.amount) } = request;
    if (amount < payment.refunded)
      throw Refusal.field(
        'less_than_refunded',
        'amount',
        'must not be less than has been refunded',
      );
    if (reference) notErased(await findMember(change, payment.memberId));

    const { timeZone } = change.config.organisation;
    const paidAt = request.paidAt && instantOf(request.paidAt, timeZone);
    if (
      paidAt &&
      paidAt > payment.paidAt &&
      paidAt >= endOfDay(dayOf(change.now, timeZone), timeZone)
    )
      throw Refusal.field('paid_in_future', 'paidAt', 'must not be after today');

    const why = {
      action: 'payment.corrected',
      reason: 'The payment was corrected',
      note: request.reason,
    };
    const moved = await enterAgain(change, payment, request, why);
    const refunds = refundedBy(
      { ...moved, amount: BigInt(amount) },
      Number(moved.refunded),
      change.now,
    );
    const creditUsed = await creditToUse(change, moved, amount);
    // The wrong member has their credit back, so the term would be the right one's for nothing.
    if (
      moved.memberId !== payment.memberId &&
      creditUsed < payment.creditUsed &&
      request.amount === undefined
    )
      throw Refusal.field(
        'paid_with_credit',
        'amount',
        "was partly met by the first member's credit, so say what was really received",
      );
    await revisePayment(change, moved, { amount, method, reference, creditUsed, ...refunds }, why);
  });
}

/** A shortfall is met from credit, as far as the holder had it then and has not spent it since. */
async function creditToUse(change: Change, payment: Payment, amount: number): Promise<number> {
  const used = Number(payment.creditUsed);
  const { price = Number(payment.amount) + used, credit = used } = asEnteredOf(payment);
  const { credit: unspent } = await findMember(change, payment.memberId);
  return Math.min(Math.max(price - amount, 0), credit, used + Number(unspent));
}
