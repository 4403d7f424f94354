// Stripe's objects become ours here and nowhere else. An event keeps the shape of its own API
// version, so each schema reads both: before 2025-03-31 (basil), and since.
import { z } from 'zod';
import { email as emailAddress, parseInput } from '../../domain/fields.js';
import type {
  Buyer,
  Invoice,
  InvoiceLine,
  Item,
  Metadata,
  OneOff,
  Snapshot,
} from '../../domain/stripe/facts.js';

export const seconds = z
  .int()
  .min(0)
  .max(253_402_300_799)
  .transform((value) => new Date(value * 1000));

function orNull<Schema extends z.ZodType>(schema: Schema): z.ZodType<z.output<Schema> | null> {
  return schema.nullish().transform((value) => value ?? null);
}

const id = z.string().min(1).max(255);
/** An id, or the object that it was expanded to. */
export const reference = orNull(z.union([id, z.object({ id }).transform((object) => object.id)]));
export const money = z.int().min(0);
const metadata = z
  .record(z.string(), z.coerce.string())
  .nullish()
  .transform((value): Metadata => value ?? {});
// A buyer's odd spelling must not hold up their payment.
const email = orNull(emailAddress).catch(null);
const name = orNull(
  z.string().transform(
    (value) =>
      value
        .replace(/\p{Control}+/gu, ' ')
        .trim()
        .slice(0, 200) || null,
  ),
).catch(null);
const person = z.object({ email, name }).nullish();
const quantity = z
  .int()
  .min(0)
  .max(2 ** 31 - 1)
  .nullish()
  .transform((value) => value ?? 1);

const session = z.object({
  id,
  mode: z.string().nullish(),
  payment_status: z.string().nullish(),
  payment_intent: reference,
  subscription: reference,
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

const proration = z.object({
  proration: z.boolean().nullish(),
  proration_details: z.object({ credited_items: z.unknown().optional() }).nullish(),
});

const line = z.object({
  ...proration.shape,
  amount: z.int(),
  description: z.string().nullish(),
  period: z.object({ start: seconds, end: seconds }),
  quantity,
  metadata,
  type: z.string().nullish(),
  price: reference,
  plan: reference,
  pricing: z.object({ price_details: z.object({ price: reference }).nullish() }).nullish(),
  parent: z
    .object({
      subscription_item_details: proration.nullish(),
      invoice_item_details: proration.nullish(),
    })
    .nullish(),
});

/** The lines for a subscription's items. A set-up fee on the same invoice buys no time. */
export function readLines(objects: unknown[]): InvoiceLine[] {
  return parseInput(z.array(line), objects).flatMap((read) => {
    const details =
      read.parent?.subscription_item_details ?? read.parent?.invoice_item_details ?? read;
    const proration = details.proration ?? false;
    if (!proration && !read.parent?.subscription_item_details && read.type !== 'subscription')
      return [];
    return {
      priceId: read.pricing?.price_details?.price ?? read.price ?? read.plan,
      quantity: read.quantity,
      ...read.period,
      proration,
      credit: read.amount < 0 || Boolean(details.proration_details?.credited_items),
      // An invoice has no other sign of a trial; the subscription's trial_end is used when known.
      trial: read.amount === 0 && /^(trial period|free trial)/i.test(read.description ?? ''),
    };
  });
}

const subscriptionDetails = z.object({ subscription: reference, metadata }).nullish();

const invoice = z.object({
  id,
  amount_paid: money.nullish(),
  amount_due: money.nullish(),
  currency: z.string(),
  customer: reference,
  customer_email: email,
  customer_name: name,
  status_transitions: z.object({ paid_at: seconds.nullish() }).nullish(),
  lines: z.object({ data: z.array(z.looseObject({ metadata })), has_more: z.boolean().nullish() }),
  subscription: reference,
  subscription_details: subscriptionDetails,
  parent: z.object({ subscription_details: subscriptionDetails }).nullish(),
  payment_intent: reference,
  payments: z.object({ data: z.array(z.looseObject({})) }).nullish(),
});

/** Null for an invoice that is not a subscription's. */
export function readInvoice(object: object, status: Invoice['status'], at: Date): Invoice | null {
  const read = parseInput(invoice, object);
  const details = read.parent?.subscription_details ?? read.subscription_details;
  const subscriptionId = details?.subscription ?? read.subscription;
  if (!subscriptionId) return null;
  // The oldest invoices have the subscription's metadata on their lines alone.
  const onLines = read.lines.data.find(
    (each) => each.metadata.tenure_plan ?? each.metadata.tenure_member,
  )?.metadata;
  return {
    kind: 'invoice',
    id: read.id,
    subscriptionId,
    paymentIntentId:
      read.payment_intent ?? paidLinks(read.payments?.data ?? [])[0]?.paymentIntentId ?? null,
    status,
    at: (status === 'paid' && read.status_transitions?.paid_at) || at,
    amount: (status === 'paid' ? read.amount_paid : read.amount_due) ?? 0,
    currency: read.currency,
    buyer: { customerId: read.customer, email: read.customer_email, name: read.customer_name },
    metadata: { ...onLines, ...details?.metadata },
    lines: readLines(read.lines.data),
    hasMoreLines: read.lines.has_more ?? false,
    adopted: false,
    record: recordOf(object),
  };
}

const invoicePayment = z.object({
  invoice: reference,
  status: z.string().nullish(),
  payment: z.object({ payment_intent: reference }),
});

export function paidLinks(objects: object[]): { invoiceId: string; paymentIntentId: string }[] {
  return parseInput(z.array(invoicePayment), objects).flatMap(({ invoice, status, payment }) =>
    invoice && payment.payment_intent && status !== 'canceled'
      ? { invoiceId: invoice, paymentIntentId: payment.payment_intent }
      : [],
  );
}

const subscription = z.object({
  id,
  status: z.string(),
  customer: reference,
  created: seconds.nullish(),
  current_period_end: orNull(seconds),
  items: z.object({
    data: z.array(
      z.object({
        id,
        price: reference,
        plan: reference,
        quantity,
        current_period_end: orNull(seconds),
      }),
    ),
  }),
  cancel_at: orNull(seconds),
  cancel_at_period_end: z.boolean().nullish(),
  cancellation_details: z.object({ reason: z.string().nullish() }).nullish(),
  ended_at: orNull(seconds),
  pause_collection: z.unknown().optional(),
  trial_end: orNull(seconds),
  metadata,
});

export function readSubscription(object: object, seen: Pick<Snapshot, 'at' | 'rank'>): Snapshot {
  const read = parseInput(subscription, object);
  const items = read.items.data.map((item) => ({
    id: item.id,
    priceId: item.price ?? item.plan,
    quantity: item.quantity,
    periodEnd: item.current_period_end ?? read.current_period_end,
  }));
  return {
    ...seen,
    id: read.id,
    status: read.status,
    customerId: read.customer,
    createdAt: read.created ?? seen.at,
    items,
    // In flexible billing mode a scheduled cancellation shows only as cancel_at.
    cancelAt:
      read.cancel_at ?? (read.cancel_at_period_end ? (items[0]?.periodEnd ?? seen.at) : null),
    cancelsAtPeriodEnd: read.cancel_at_period_end ?? false,
    endedAt: read.ended_at,
    endedForNonPayment: ['payment_failed', 'payment_disputed'].includes(
      read.cancellation_details?.reason ?? '',
    ),
    collectionPaused: Boolean(read.pause_collection),
    trialEnd: read.trial_end,
    metadata: read.metadata,
  };
}

/** The object as staff may see it. */
export function recordOf(object: object): object {
  return { ...object, client_secret: undefined };
}
