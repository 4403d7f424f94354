import { findPayment, type PaymentWithTerm } from '../payments/list-payments.js';
import type { Reading } from '../records/ledger.js';
import { visiblePayments } from '../records/visible.js';

/** The latest first, in the club's currency. No index has amounts, so a rare one reads every payment. */
export async function paymentsOfAmount(
  reading: Reading,
  amount: number,
  most: number,
): Promise<PaymentWithTerm[]> {
  const { currency } = reading.config.organisation;
  const rows = await reading.db.payment.findMany({
    where: { amount, currency, AND: visiblePayments(reading) },
    select: { id: true },
    orderBy: { number: 'desc' },
    take: most,
  });
  return Promise.all(rows.map(({ id }) => findPayment(reading, id)));
}
