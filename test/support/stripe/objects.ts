// Stripe's objects as the installed SDK types them. A test compiles this file, so it cannot drift.
import type Stripe from 'stripe';

type Some<T> = T extends object ? { [Key in keyof T]?: Some<T[Key]> } : T;

export type Shape = 'before-basil' | 'since-basil';

export interface Buyer {
  customer: string | null;
  email: string | null;
  name: string | null;
}

export interface Price {
  id: string;
  amount: number;
  months: number;
}

export interface Purchase extends Buyer {
  session: string;
  intent: string | null;
  subscription?: string;
  amount: number;
  paid: boolean;
  metadata: Record<string, string>;
  intentMetadata: Record<string, string>;
  items: { price: string; quantity: number }[];
}

export interface Subscription extends Buyer {
  id: string;
  created: number;
  status: Stripe.Subscription.Status;
  price: Price;
  quantity: number;
  start: number;
  end: number;
  metadata: Record<string, string>;
  trialEnd?: number;
  cancelAtPeriodEnd?: boolean;
  cancelAt?: number;
  endedAt?: number;
  endReason?: Stripe.Subscription.CancellationDetails.Reason;
  paused?: boolean;
  /** Prorations that wait for the next invoice. */
  pendingLines: Line[];
}

export interface Line {
  id: string;
  price: string;
  quantity: number;
  amount: number;
  start: number;
  end: number;
  proration?: boolean;
  trial?: boolean;
  /** A charge made once, such as a joining fee. */
  once?: boolean;
}

export interface Invoice {
  id: string;
  subscription: Subscription;
  intent: string | null;
  created: number;
  paidAt: number | null;
  amount: number;
  lines: Line[];
}

export function session(purchase: Purchase): Some<Stripe.Checkout.Session> {
  return {
    id: purchase.session,
    object: 'checkout.session',
    mode: purchase.subscription ? 'subscription' : 'payment',
    status: 'complete',
    payment_status: !purchase.paid ? 'unpaid' : purchase.amount ? 'paid' : 'no_payment_required',
    payment_intent: purchase.intent,
    subscription: purchase.subscription ?? null,
    amount_total: purchase.amount,
    currency: 'usd',
    customer: purchase.customer,
    customer_details: { email: purchase.email, name: purchase.name },
    metadata: purchase.metadata,
  };
}

export function paymentIntent(
  purchase: Pick<Purchase, 'intent' | 'amount' | 'customer' | 'intentMetadata'>,
  status: Stripe.PaymentIntent.Status,
): Some<Stripe.PaymentIntent> {
  return {
    id: purchase.intent ?? '',
    object: 'payment_intent',
    status,
    amount: purchase.amount,
    amount_received: status === 'succeeded' ? purchase.amount : 0,
    currency: 'usd',
    customer: purchase.customer,
    client_secret: `${purchase.intent}_secret_hush`,
    receipt_email: null,
    metadata: purchase.intentMetadata,
  };
}

export function lineItem(
  { price, quantity }: Purchase['items'][number],
  index: number,
): Some<Stripe.LineItem> {
  return { id: `li_${index}`, object: 'item', price: { id: price }, quantity };
}

export function subscription(state: Subscription, shape: Shape): Some<Stripe.Subscription> {
  const period = { current_period_start: state.start, current_period_end: state.end };
  const item: Some<Stripe.SubscriptionItem> = {
    id: `si_${state.id}`,
    object: 'subscription_item',
    price: { id: state.price.id, unit_amount: state.price.amount },
    quantity: state.quantity,
  };
  return {
    id: state.id,
    object: 'subscription',
    created: state.created,
    customer: state.customer ?? '',
    status: state.status,
    cancel_at: state.cancelAt ?? null,
    cancel_at_period_end: state.cancelAtPeriodEnd ?? false,
    cancellation_details: { reason: state.endReason ?? null },
    ended_at: state.endedAt ?? null,
    pause_collection: state.paused ? { behavior: 'void' } : null,
    trial_end: state.trialEnd ?? null,
    metadata: state.metadata,
    items: {
      object: 'list',
      has_more: false,
      data: [shape === 'since-basil' ? { ...item, ...period } : item],
    },
    ...(shape === 'before-basil' && period),
  };
}

export function invoiceLine(
  line: Line,
  owner: Subscription,
  shape: Shape,
): Some<Stripe.InvoiceLineItem> {
  const common: Some<Stripe.InvoiceLineItem> = {
    id: line.id,
    object: 'line_item',
    amount: line.amount,
    description: line.trial ? 'Trial period for Membership' : 'Membership',
    period: { start: line.start, end: line.end },
    quantity: line.quantity,
    metadata: line.once ? {} : owner.metadata,
  };
  const proration = line.proration ?? false;
  if (shape === 'before-basil') {
    const old = {
      type: proration || line.once ? 'invoiceitem' : 'subscription',
      price: { id: line.price },
      proration,
    };
    return { ...common, ...old };
  }
  const details = { proration, subscription: owner.id };
  return {
    ...common,
    pricing: { type: 'price_details', price_details: { price: line.price } },
    parent: line.once
      ? { type: 'invoice_item_details', invoice_item_details: details }
      : { type: 'subscription_item_details', subscription_item_details: details },
  };
}

export function invoice(state: Invoice, shape: Shape): Some<Stripe.Invoice> {
  const owner = state.subscription;
  const common: Some<Stripe.Invoice> = {
    id: state.id,
    object: 'invoice',
    created: state.created,
    status: state.paidAt ? 'paid' : 'open',
    amount_due: state.amount,
    amount_paid: state.paidAt ? state.amount : 0,
    currency: 'usd',
    customer: owner.customer,
    customer_email: owner.email,
    customer_name: owner.name,
    // As in Stripe, the invoice's own period looks backwards.
    period_end: state.created,
    status_transitions: { paid_at: state.paidAt },
    lines: {
      object: 'list',
      has_more: state.lines.length > 10,
      data: state.lines.slice(0, 10).map((line) => invoiceLine(line, owner, shape)),
    },
  };
  const old = { subscription: owner.id, payment_intent: state.intent };
  if (shape === 'before-basil') return { ...common, ...old };
  return {
    ...common,
    parent: {
      type: 'subscription_details',
      subscription_details: { subscription: owner.id, metadata: owner.metadata },
    },
  };
}

export function invoicePayment(state: Invoice): Some<Stripe.InvoicePayment> {
  return {
    id: `inpay_${state.id}`,
    object: 'invoice_payment',
    invoice: state.id,
    status: state.paidAt ? 'paid' : 'open',
    payment: { type: 'payment_intent', payment_intent: state.intent ?? '' },
  };
}

export interface Paid {
  intent: string | null;
  amount: number;
}

export function charge({ intent, amount }: Paid, refunded: number): Some<Stripe.Charge> {
  return {
    id: `ch_${intent}`,
    object: 'charge',
    payment_intent: intent,
    amount,
    amount_refunded: refunded,
    refunded: refunded === amount,
  };
}

export function refund(
  { intent }: Paid,
  fields: Pick<Stripe.Refund, 'id' | 'amount' | 'created' | 'status'>,
): Some<Stripe.Refund> {
  return { object: 'refund', charge: `ch_${intent}`, payment_intent: intent, ...fields };
}

export function dispute(
  { intent, amount }: Paid,
  status: Stripe.Dispute.Status,
): Some<Stripe.Dispute> {
  return {
    id: `du_${intent}`,
    object: 'dispute',
    charge: `ch_${intent}`,
    payment_intent: intent,
    amount,
    status,
  };
}

export function event(
  fields: Pick<Stripe.Event, 'id' | 'type' | 'created' | 'livemode'>,
  object: object,
  shape: Shape,
): Some<Stripe.EventBase> {
  const api_version = shape === 'since-basil' ? '2026-12-16.endive' : '2022-11-15';
  return { ...fields, object: 'event', api_version, data: { object } };
}
