import { z } from 'zod';
import { email, parseInput } from '../../domain/fields.js';
import type { Fact } from '../../domain/stripe/facts.js';

const envelope = z.object({
  type: z.string(),
  created: z.int(),
  data: z.object({ object: z.looseObject({}) }),
});
const common = {
  id: z.string(),
  currency: z.string(),
  customer: z.string().nullish(),
  metadata: z.record(z.string(), z.string()).nullish(),
};
const session = z.object({
  ...common,
  mode: z.string(),
  payment_status: z.string(),
  payment_intent: z.string().nullish(),
  amount_total: z.int(),
  customer_details: z
    .object({ email: email.nullish().catch(null), name: z.string().nullish() })
    .nullish(),
});
const intent = z.object({
  ...common,
  amount_received: z.int(),
  receipt_email: email.nullish().catch(null),
});

const PAID = [
  'checkout.session.completed',
  'checkout.session.async_payment_succeeded',
  'payment_intent.succeeded',
];

export function readEvent({ type, body }: { type: string; body: string }): Fact {
  if (!PAID.includes(type))
    return { kind: 'unrelated', reason: 'This type of event changes no membership' };
  const event = parseInput(envelope, JSON.parse(body));
  const { client_secret: _secret, ...record } = event.data.object;
  const base = { kind: 'one-off', paidAt: new Date(event.created * 1000), record } as const;
  if (type === 'payment_intent.succeeded') {
    const { id, currency, customer, metadata, amount_received, receipt_email } = parseInput(
      intent,
      record,
    );
    const buyer = { customerId: customer ?? null, email: receipt_email ?? null, name: null };
    return {
      ...base,
      key: id,
      paymentIntentId: id,
      amount: amount_received,
      currency,
      buyer,
      metadata: metadata ?? {},
    };
  }
  const paid = parseInput(session, record);
  if (paid.mode !== 'payment' || paid.payment_status === 'unpaid')
    return { kind: 'unrelated', reason: 'No one-off payment' };
  const { email = null, name = null } = paid.customer_details ?? {};
  return {
    ...base,
    key: paid.payment_intent ?? paid.id,
    paymentIntentId: paid.payment_intent ?? null,
    amount: paid.amount_total,
    currency: paid.currency,
    buyer: { customerId: paid.customer ?? null, email, name },
    metadata: paid.metadata ?? {},
  };
}
