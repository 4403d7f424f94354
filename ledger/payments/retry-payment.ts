import { planNamed } from '../../domain/config/config.js';
import { Refusal } from '../../domain/refusal.js';
import type { Change } from '../records/ledger.js';
import { lockMember } from '../records/member.js';
import { asEnteredOf, type PaymentOrigin } from '../records/payment.js';
import { findPayment } from './list-payments.js';
import { recordSale } from './record-sale.js';

/** Has money that bought no term try again. */
export async function retryPayment(change: Change, id: string): Promise<void> {
  await lockMember(change, (await findPayment(change, id)).memberId);
  const payment = await findPayment(change, id);
  const { paidAt, quantity, currency, payerId, chapterCode } = payment;
  if (payment.termId || payment.status !== 'paid' || payment.purpose !== 'term') {
    throw new Refusal(
      'conflict',
      'nothing_to_retry',
      'Only a payment that is waiting for a term can be retried. Dismiss this one.',
    );
  }
  const { durationDays, strict } = asEnteredOf(payment);
  await recordSale(change, {
    paymentId: id,
    order: {
      plan: planNamed(change.config, payment.planCode),
      paidAt,
      quantity,
      durationDays,
      strict,
    },
    money: {
      source: payment.source as PaymentOrigin['source'],
      currency,
      metadata: payment.metadata as PaymentOrigin['metadata'],
    },
    holderId: payment.memberId,
    payerId,
    chapterCode,
    amount: Number(payment.amount),
    credit: 0,
  });
}
