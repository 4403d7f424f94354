import { z } from 'zod';
import type { PaymentWithTerm } from '../../../ledger/payments/list-payments.js';
import {
  PAYMENT_METHODS,
  PAYMENT_STATUSES,
  type PaymentMethod,
  type PaymentStatus,
} from '../../../ledger/records/payment.js';
import { instantView } from './list.js';
import { termSchema, termView } from './term.js';

export const paymentSchema = z
  .object({
    id: z.uuid(),
    number: z.int().meta({ description: 'Of its receipt' }),
    member: z.uuid(),
    payer: z.uuid(),
    plan: z.string(),
    chapter: z.string().nullable(),
    quantity: z.int(),
    source: z.string().meta({ description: 'stripe or offline' }),
    purpose: z.string().meta({ description: 'term or upgrade' }),
    status: z.enum(PAYMENT_STATUSES),
    method: z
      .enum(PAYMENT_METHODS)
      .nullable()
      .meta({ description: 'Null if staff did not say, and for Stripe' }),
    amount: z.int(),
    currency: z.string(),
    creditUsed: z.int(),
    refunded: z.int(),
    paidAt: instantView,
    reference: z.string().nullable(),
    metadata: z.unknown(),
    flag: z.string().nullable().meta({ description: 'Why staff should look at this payment' }),
    stripeCustomer: z.string().nullable(),
    paymentIntent: z.string().nullable(),
    stripeRecord: z.unknown().meta({ description: "Stripe's own object, as it was received" }),
    term: termSchema.nullable(),
  })
  .meta({ id: 'Payment' });

export function paymentView(payment: PaymentWithTerm, at: Date): z.input<typeof paymentSchema> {
  const { id, quantity, source, purpose, currency, reference, metadata, flag, stripeRecord } =
    payment;
  return {
    id,
    number: payment.number,
    member: payment.memberId,
    payer: payment.payerId,
    plan: payment.planCode,
    chapter: payment.chapterCode,
    quantity,
    source,
    purpose,
    status: payment.status as PaymentStatus,
    method: payment.method as PaymentMethod | null,
    amount: Number(payment.amount),
    currency,
    creditUsed: Number(payment.creditUsed),
    refunded: Number(payment.refunded),
    paidAt: payment.paidAt.toISOString(),
    reference,
    metadata,
    flag,
    stripeCustomer: payment.stripeCustomerId,
    paymentIntent: payment.stripePaymentIntentId,
    stripeRecord,
    term: payment.term && termView(payment.term, at),
  };
}
