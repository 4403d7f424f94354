import { z } from 'zod';
import { parseInput } from '../../domain/fields.js';
import type { Buyer, Item, OneOff } from '../../domain/stripe/facts.js';
import {
  email,
  id,
  metadata,
  money,
  name,
  person,
  quantity,
  recordOf,
  reference,
} from './fields.js';

const session = z.object({
  id,
  mode: z.string().nullish(),
  payment_status: z.string().nullish(),
  payment_intent: reference,
  subscription: reference,
  invoice: reference,
  payment_link: reference,
  amount_total: money.nullish(),
  currency: z.string().nullish(),
  customer: reference,
  customer_email: email,
  customer_details: person,
  metadata,
});

export function readSession(object: object): z.output<typeof session> & { buyer: Buyer } {
  const read = parseInput(session, object);
  const { email = null, name = null } = read.customer_details ?? {};
  return {
    ...read,
    buyer: { customerId: read.customer, email: email ?? read.customer_email, name },
  };
}

const intent = z.object({
  id,
  amount: money.nullish(),
  amount_received: money.nullish(),
  currency: z.string(),
  customer: reference,
  invoice: reference,
  receipt_email: email,
  charges: z.object({ data: z.array(z.object({ billing_details: person })) }).nullish(),
  metadata,
});

export function readIntent(object: object, status: OneOff['status'], at: Date): OneOff {
  const read = parseInput(intent, object);
  const { email = null, name = null } = read.charges?.data[0]?.billing_details ?? {};
  return {
    kind: 'one-off',
    key: read.id,
    paymentIntentId: read.id,
    sessionId: null,
    invoiceId: read.invoice,
    status,
    at,
    amount: read.amount_received || (read.amount ?? 0),
    currency: read.currency,
    buyer: { customerId: read.customer, email: read.receipt_email ?? email, name },
    metadata: read.metadata,
    items: [],
    record: recordOf(object),
  };
}

export function readItem(object: object): Item {
  const read = parseInput(z.object({ price: reference, quantity }), object);
  return { priceId: read.price, quantity: read.quantity };
}

export function readCustomer(object: object): Pick<Buyer, 'email' | 'name'> {
  return parseInput(z.object({ email, name }), object);
}
