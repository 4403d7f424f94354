// What was paid in a period, and how much of that has gone back.
import type { Prisma } from '../../prisma/database.js';
import type { PaymentWithTerm } from '../payments/list-payments.js';
import type { Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import { isCollected, PAYMENT_METHODS, PAYMENT_STATUSES } from '../records/payment.js';
import { visiblePayments } from '../records/visible.js';
import type { Period } from './period.js';

export const WAYS_PAID = [...PAYMENT_METHODS, 'stripe', 'unknown'] as const;
export type WayPaid = (typeof WAYS_PAID)[number];

export interface IncomeFilter {
  plan?: string;
  method?: WayPaid;
  currency?: string;
}

export interface Income extends Required<IncomeFilter> {
  count: number;
  received: number;
  refunded: number;
}

export async function readIncome(reading: Reading, period: Period): Promise<Income[]> {
  const sums = await reading.db.payment.groupBy({
    by: ['planCode', 'source', 'method', 'currency', 'status'],
    where: paidIn(reading, period),
    _count: true,
    _sum: { amount: true, refunded: true },
  });
  return sums.map(({ planCode, source, method, currency, status, _count, _sum }) => ({
    plan: planCode,
    method: source === 'stripe' ? source : (WAYS_PAID.find((way) => way === method) ?? 'unknown'),
    currency,
    count: _count,
    received: Number(_sum.amount),
    // A lost dispute takes all of it, with no refund on record.
    refunded: Number(status === 'lost' || status === 'refunded' ? _sum.amount : _sum.refunded),
  }));
}

export async function listIncome(
  reading: Reading,
  period: Period,
  { plan, method, currency }: IncomeFilter,
  page: ListRequest,
): Promise<Listing<PaymentWithTerm> & { count: number }> {
  const { after, direction, take } = windowOf(page);
  const how =
    method === 'stripe'
      ? { source: method }
      : method && { source: { not: 'stripe' }, method: method === 'unknown' ? null : method };
  const where = { ...paidIn(reading, period), ...how, planCode: plan, currency };
  const rows = await reading.db.payment.findMany({
    where: { ...where, number: after },
    orderBy: { number: direction },
    take,
  });
  const payments = rows.map((row) => ({ ...row, term: null }));
  return {
    ...listingOf(payments, page, ({ number }) => number),
    count: await reading.db.payment.count({ where }),
  };
}

function paidIn(reading: Reading, { eve, close }: Period): Prisma.PaymentWhereInput {
  return {
    ...visiblePayments(reading),
    paidAt: { gt: eve, lte: close },
    status: { in: PAYMENT_STATUSES.filter((status) => isCollected({ status })) },
    amount: { gt: 0 },
  };
}
