import { literal } from '../members/search.js';
import type { Reading } from '../records/ledger.js';
import { visiblePayments } from '../records/visible.js';
import { findPayment, type PaymentWithTerm } from './list-payments.js';

/** By receipt number, by part of a reference, or by Stripe's id. */
export async function searchPayments(
  reading: Reading,
  search: string,
  most: number,
): Promise<PaymentWithTerm[]> {
  const number = /^(?:receipt\s*)?#?(\d{1,9})$/i.exec(search)?.[1];
  const tests = [
    ...(number ? [{ number: Number(number) }] : []),
    // The index needs three characters.
    ...(search.length >= 3
      ? [{ reference: { contains: literal(search), mode: 'insensitive' as const } }]
      : []),
    ...(search.startsWith('pi_') ? [{ stripePaymentIntentId: search }] : []),
  ];
  const rows = await reading.db.payment.findMany({
    where: { OR: tests, AND: visiblePayments(reading) },
    select: { id: true },
    orderBy: { number: 'desc' },
    take: most,
  });
  return Promise.all(rows.map(({ id }) => findPayment(reading, id)));
}
