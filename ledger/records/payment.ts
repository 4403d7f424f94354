import { randomUUID } from 'node:crypto';
import type { Flag } from '../../domain/payments/flags.js';
import { Prisma, type Payment } from '../../prisma/database.js';
import { audit, changesOf } from './audit.js';
import { asJson, type Change } from './ledger.js';

export type { Payment };

export const PAYMENT_STATUSES = [
  'pending',
  'paid',
  'failed',
  'partly-refunded',
  'refunded',
  'disputed',
  'lost',
] as const;
export type PaymentStatus = (typeof PAYMENT_STATUSES)[number];

/** How the money came, whatever it buys. */
export interface PaymentOrigin {
  source: 'stripe' | 'offline';
  key?: string;
  currency: string;
  reference?: string;
  metadata?: Record<string, unknown>;
  stripeCustomerId?: string | null;
  stripePaymentIntentId?: string | null;
  stripeRecord?: object;
}

export interface NewPayment extends PaymentOrigin {
  id?: string;
  purpose: 'term' | 'upgrade';
  status?: PaymentStatus;
  amount: number;
  creditUsed?: number;
  paidAt: Date;
  memberId: string;
  payerId: string;
  planCode: string;
  chapterCode: string | null;
  quantity: number;
  termId: string | null;
  flag?: Flag;
}

export const ERASED_PAYMENT = { reference: null, metadata: {}, stripeRecord: Prisma.DbNull };

/** The money came, whatever has happened to it since. */
export function isCollected({ status }: Payment): boolean {
  return status !== 'pending' && status !== 'failed';
}

/** Given the id of a payment that is on record, such as a pending one, it brings that up to date. */
export async function storePayment(change: Change, details: NewPayment): Promise<Payment> {
  const { db, now } = change;
  const {
    id = randomUUID(),
    status = 'paid',
    flag = null,
    metadata = {},
    stripeRecord,
    ...columns
  } = details;
  // Money is always kept, but not what it says of a person who has been erased.
  const erased = await db.member.count({
    where: { id: { in: [details.memberId, details.payerId] }, erasedAt: { not: null } },
  });
  const data = {
    ...columns,
    status,
    flag,
    metadata: asJson(metadata),
    stripeRecord: stripeRecord && asJson(stripeRecord),
    ...(erased > 0 && ERASED_PAYMENT),
  };
  const before = await db.payment.findUnique({ where: { id } });
  const payment = before
    ? await db.payment.update({ where: { id }, data })
    : await db.payment.create({ data: { ...data, id, createdAt: now } });
  await audit(change, {
    action: status === 'paid' ? 'payment.recorded' : `payment.${status}`,
    reason: details.source === 'stripe' ? 'Stripe reported it' : 'Paid offline',
    memberId: payment.memberId,
    termId: payment.termId ?? undefined,
    paymentId: id,
    changes: changesOf(before && factsOf(before), factsOf(payment)),
  });
  return payment;
}

function factsOf({ status, amount, currency, paidAt, planCode, payerId, flag }: Payment): object {
  return { status, amount: Number(amount), currency, paidAt, plan: planCode, payer: payerId, flag };
}
