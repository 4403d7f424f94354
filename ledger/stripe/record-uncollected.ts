import { paymentOf, type Sale } from '../payments/record-sale.js';
import type { Change } from '../records/ledger.js';
import { addresseeOf } from '../records/membership.js';
import { FAILED_PAYMENT_KEY, queueNotice } from '../records/notices.js';
import { storePayment, type Payment } from '../records/payment.js';

interface Uncollected {
  status: 'pending' | 'failed';
  known: Payment | null;
  /** The term that a failed renewal would have followed. */
  termId?: string;
}

/** Money that is on its way, or did not come. It buys nothing and takes nothing away. */
export async function recordUncollected(
  change: Change,
  sale: Sale,
  { status, known, termId }: Uncollected,
): Promise<void> {
  const later = known ? sale.order.paidAt.getTime() - known.paidAt.getTime() : 1;
  // The latest news stands. Within one second, failure comes after waiting.
  if (later < 0 || (later === 0 && status === 'pending')) return;
  const payment = await storePayment(change, {
    ...paymentOf(sale),
    status,
    amount: sale.amount ?? 0,
    termId: null,
  });

  const key = `${FAILED_PAYMENT_KEY}${payment.id}`;
  if (
    status === 'pending' ||
    (await change.db.message.count({ where: { recipientId: payment.payerId, key } })) > 0
  )
    return;
  await queueNotice(change, { template: 'payment-failed', termId, key }, [
    await addresseeOf(change, payment.payerId),
  ]);
}
