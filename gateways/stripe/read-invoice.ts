import { z } from 'zod';
import { parseInput } from '../../domain/fields.js';
import type { Invoice, InvoiceLine, Item } from '../../domain/stripe/facts.js';
import {
  email,
  id,
  metadata,
  money,
  name,
  quantity,
  recordOf,
  reference,
  seconds,
} from './fields.js';

const proration = z.object({
  subscription_item: reference,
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

export function readLines(objects: unknown[]): { lines: InvoiceLine[]; extras: Item[] } {
  const lines: InvoiceLine[] = [];
  const extras: Item[] = [];
  for (const read of parseInput(z.array(line), objects)) {
    const details =
      read.parent?.subscription_item_details ?? read.parent?.invoice_item_details ?? read;
    const proration = details.proration ?? false;
    const priceId = read.pricing?.price_details?.price ?? read.price ?? read.plan;
    const { quantity, amount } = read;
    if (proration || read.parent?.subscription_item_details || read.type === 'subscription')
      lines.push({
        ...{ itemId: details.subscription_item, priceId, quantity, amount, proration },
        ...read.period,
        credit: amount < 0 || Boolean(details.proration_details?.credited_items),
        // An invoice has no other sign of a trial; the subscription's trial_end is used when known.
        trial: amount === 0 && /^(trial period|free trial)/i.test(read.description ?? ''),
      });
    else if (amount >= 0) extras.push({ priceId, quantity });
  }
  return { lines, extras };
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
  metadata,
  status_transitions: z.object({ paid_at: seconds.nullish() }).nullish(),
  lines: z.object({ data: z.array(z.looseObject({ metadata })), has_more: z.boolean().nullish() }),
  subscription: reference,
  subscription_details: subscriptionDetails,
  parent: z.object({ subscription_details: subscriptionDetails }).nullish(),
  payment_intent: reference,
  payments: z.object({ data: z.array(z.looseObject({})) }).nullish(),
});

export function readInvoice(object: object, status: Invoice['status'], at: Date): Invoice {
  const read = parseInput(invoice, object);
  const details = read.parent?.subscription_details ?? read.subscription_details;
  const subscriptionId = details?.subscription ?? read.subscription;
  // The oldest invoices have the subscription's metadata on their lines alone.
  const onLines = read.lines.data.find(
    (each) => each.metadata.tenure_plan ?? each.metadata.tenure_member,
  )?.metadata;
  return {
    kind: 'invoice',
    id: read.id,
    subscriptionId,
    paymentIntentIds: read.payment_intent
      ? [read.payment_intent]
      : paidLinks(read.payments?.data ?? []).map(({ paymentIntentId }) => paymentIntentId),
    status,
    at: (status === 'paid' && read.status_transitions?.paid_at) || at,
    // Before basil, amount_paid leaves out what was paid outside Stripe.
    amount: (status === 'paid' && read.amount_paid) || (read.amount_due ?? 0),
    currency: read.currency,
    buyer: { customerId: read.customer, email: read.customer_email, name: read.customer_name },
    metadata: { ...onLines, ...(subscriptionId ? details?.metadata : read.metadata) },
    ...readLines(read.lines.data),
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
