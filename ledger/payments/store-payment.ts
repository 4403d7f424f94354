import { randomUUID } from 'node:crypto';
import type { Payment } from '../../prisma/database.js';
import { audit, changesOf } from '../audit/audit.js';
import { asJson, type Change } from '../ledger.js';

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
export interface Money {
  source: 'stripe' | 'offline';
  key?: string;
  currency: string;
  reference?: string;
  metadata?: Record<string, unknown>;
  stripeCustomerId?: string | null;
  stripePaymentIntentId?: string | null;
  stripeRecord?: object;
}

export interface NewPayment extends Money {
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
  flag?: string;
}

export async function storePayment(change: Change, details: NewPayment): Promise<Payment> {
  const { id = randomUUID(), status = 'paid', metadata = {}, stripeRecord, ...columns } = details;
  const payment = await change.db.payment.create({
    data: {
      ...columns,
      id,
      status,
      metadata: asJson(metadata),
      stripeRecord: stripeRecord && asJson(stripeRecord),
      createdAt: change.now,
    },
  });
  const { amount, currency, paidAt, planCode: plan, payerId: payer, flag } = details;
  await audit(change, {
    action: 'payment.recorded',
    reason: details.source === 'stripe' ? 'Paid through Stripe' : 'Paid offline',
    memberId: payment.memberId,
    termId: payment.termId ?? undefined,
    paymentId: id,
    changes: changesOf(null, { status, amount, currency, paidAt, plan, payer, flag }),
  });
  return payment;
}
