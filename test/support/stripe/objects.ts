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
  /** A subscription's first invoice, or the one that `invoice_creation` makes for a one-off. */
  invoice?: string;
  paymentLink?: string;
}

export interface Item {
  item: string;
  price: Price;
  quantity: number;
  start: number;
  end: number;
}

/** Its own `Item` is its first. */
export interface Subscription extends Buyer, Item {
  id: string;
  created: number;
  status: Stripe.Subscription.Status;
  /** docs.stripe.com/billing/subscriptions/mixed-interval: each item has a period of its own. */
  others: Item[];
  metadata: Record<string, string>;
  trialEnd?: number;
  cancelAtPeriodEnd?: boolean;
  cancelAt?: number;
  endedAt?: number;
  endReason?: Stripe.Subscription.CancellationDetails.Reason;
  /** `pause_collection`, which is not the status `paused`. */
  paused?: boolean;
  pausedAt?: number;
  schedule?: string;
  sendInvoice?: boolean;
  byDebit?: boolean;
  percentOff?: number;
  latestInvoice?: string;
  /** Prorations that wait for the next invoice. */
  pendingLines: Line[];
}

export interface Line {
  id: string;
  item?: string;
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

export interface Invoice extends Buyer {
  id: string;
  subscription: Subscription | null;
  /** The subscription's, as it was when the invoice was made; or a one-off invoice's own. */
  metadata: Record<string, string>;
  intent: string | null;
  created: number;
  paidAt: number | null;
  amount: number;
  lines: Line[];
  /** docs.stripe.com/invoicing/partial-payments, since basil. */
  parts?: Paid[];
  outOfBand?: boolean;
  void?: boolean;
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
    invoice: purchase.invoice ?? null,
    payment_link: purchase.paymentLink ?? null,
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
  const period = ({ start, end }: Item) => ({
    current_period_start: start,
    current_period_end: end,
  });
  const item = (each: Item): Some<Stripe.SubscriptionItem> => ({
    id: each.item,
    object: 'subscription_item',
    price: {
      id: each.price.id,
      active: true,
      currency: 'usd',
      product: `prod_${each.price.id}`,
      recurring: { interval: 'month', interval_count: each.price.months },
      tax_behavior: 'inclusive',
      unit_amount: each.price.amount,
    },
    quantity: each.quantity,
    ...(shape === 'since-basil' && period(each)),
  });
  return {
    id: state.id,
    object: 'subscription',
    created: state.created,
    customer: state.customer ?? '',
    status: state.status,
    cancel_at: state.cancelAt ?? null,
    cancel_at_period_end: state.cancelAtPeriodEnd ?? false,
    cancellation_details: { reason: state.endReason ?? null },
    collection_method: state.sendInvoice ? 'send_invoice' : 'charge_automatically',
    ended_at: state.endedAt ?? null,
    latest_invoice: state.latestInvoice ?? null,
    pause_collection: state.paused ? { behavior: 'void' } : null,
    schedule: state.schedule ?? null,
    trial_end: state.trialEnd ?? null,
    metadata: state.metadata,
    items: { object: 'list', has_more: false, data: [state, ...state.others].map(item) },
    ...(shape === 'before-basil'
      ? period(state)
      : state.pausedAt && { status_details: { paused: { transitioned_at: state.pausedAt } } }),
  };
}

export function invoiceLine(
  line: Line,
  owner: Invoice,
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
      subscription_item: line.item,
      proration,
    };
    return { ...common, ...old };
  }
  const details = { proration, subscription: owner.subscription?.id ?? null };
  return {
    ...common,
    pricing: { type: 'price_details', price_details: { price: line.price } },
    parent: line.once
      ? { type: 'invoice_item_details', invoice_item_details: details }
      : {
          type: 'subscription_item_details',
          subscription_item_details: { ...details, subscription_item: line.item },
        },
  };
}

export function invoice(state: Invoice, shape: Shape): Some<Stripe.Invoice> {
  const owner = state.subscription;
  const common: Some<Stripe.Invoice> = {
    id: state.id,
    object: 'invoice',
    created: state.created,
    status: state.paidAt ? 'paid' : state.void ? 'void' : 'open',
    amount_due: state.amount,
    amount_paid: state.paidAt ? state.amount : 0,
    currency: 'usd',
    customer: state.customer,
    customer_email: state.email,
    customer_name: state.name,
    metadata: owner ? {} : state.metadata,
    // As in Stripe, the invoice's own period looks backwards.
    period_end: state.created,
    status_transitions: { paid_at: state.paidAt },
    lines: {
      object: 'list',
      has_more: state.lines.length > 10,
      data: state.lines.slice(0, 10).map((line) => invoiceLine(line, state, shape)),
    },
  };
  const old = {
    subscription: owner?.id ?? null,
    payment_intent: state.intent,
    // Before basil, amount_paid counted only what went through Stripe.
    ...(state.outOfBand && { amount_paid: 0, paid_out_of_band: true }),
  };
  if (shape === 'before-basil') return { ...common, ...old };
  return {
    ...common,
    parent: owner && {
      type: 'subscription_details',
      subscription_details: { subscription: owner.id, metadata: state.metadata },
    },
  };
}

export function invoicePayments(state: Invoice): Some<Stripe.InvoicePayment>[] {
  return (state.parts ?? [state])
    .filter(({ intent }) => intent)
    .map(({ intent }) => ({
      id: `inpay_${intent}`,
      object: 'invoice_payment',
      invoice: state.id,
      status: state.paidAt ? 'paid' : state.void ? 'canceled' : 'open',
      payment: { type: 'payment_intent', payment_intent: intent ?? '' },
    }));
}

export function creditNote(paid: Invoice, amount: number): Some<Stripe.CreditNote> {
  return {
    id: `cn_${paid.id}`,
    object: 'credit_note',
    invoice: paid.id,
    amount,
    currency: 'usd',
    status: 'issued',
    type: 'post_payment',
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
