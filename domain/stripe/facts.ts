// What Stripe has told us, in our own words. `gateways/stripe` makes these from Stripe's shapes.
import type { Interval } from './checkout.js';

/** A verified delivery, before anything has been read from it. */
export interface ReceivedEvent {
  id: string;
  type: string;
  body: string;
  /** Set when its type alone says that it changes nothing. */
  ignoredAs?: string;
}

export type Metadata = Record<string, string>;

export interface Buyer {
  customerId: string | null;
  email: string | null;
  name: string | null;
}

export interface Item {
  priceId: string | null;
  quantity: number;
}

/** A Checkout Session, a PaymentIntent or a lone invoice. Several of these describe one payment. */
export interface OneOff {
  kind: 'one-off';
  /** The PaymentIntent's id or, where there is not just one, the session's or invoice's. */
  key: string;
  paymentIntentId: string | null;
  sessionId: string | null;
  /** A Dashboard invoice that it pays, or one that Checkout made for it. */
  invoiceId: string | null;
  /** On a Payment Link, the buyer may have chosen the quantity. */
  byLink?: boolean;
  status: 'pending' | 'paid' | 'failed';
  at: Date;
  amount: number;
  currency: string;
  buyer: Buyer;
  metadata: Metadata;
  /** A session's line items, if they had to be looked up. */
  items: Item[];
  record: object;
}

/** One of a subscription's items, as it stands or as an invoice bills it. */
export interface Subscribed extends Item {
  itemId: string | null;
  start: Date | null;
  end: Date | null;
  /** Before discounts and tax. Null for a tiered or metered price. */
  amount: number | null;
}

export interface SubscriptionItem extends Subscribed {
  itemId: string;
  currency: string | null;
  every: Interval | null;
  /** What a new price takes over, so that coupons and tax go on applying. */
  productId: string | null;
  taxBehavior: string | null;
}

export interface InvoiceLine extends Subscribed {
  start: Date;
  end: Date;
  proration: boolean;
  /** It gives money back for unused time. */
  credit: boolean;
  trial: boolean;
}

export interface Invoice {
  kind: 'invoice';
  id: string;
  subscriptionId: string | null;
  /** Since basil an invoice can be paid in parts. */
  paymentIntentIds: string[];
  status: 'pending' | 'paid' | 'failed' | 'not-finalized';
  at: Date;
  amount: number;
  currency: string;
  buyer: Buyer;
  metadata: Metadata;
  /** For a subscription's items. Null when only its Checkout Session has spoken of it. */
  lines: InvoiceLine[] | null;
  /** What it charges for once. */
  extras: Item[];
  hasMoreLines: boolean;
  /** Found by `tenure stripe sync --all`, so nobody is mailed about it. */
  adopted: boolean;
  record: object;
}

/** A subscription as it stood at one moment. */
export interface Snapshot {
  id: string;
  at: Date;
  /** Settles ties in `at`: created, updated, deleted, then read from Stripe. */
  rank: number;
  status: string;
  customerId: string | null;
  createdAt: Date;
  items: SubscriptionItem[];
  cancelAt: Date | null;
  cancelsAtPeriodEnd: boolean;
  endedAt: Date | null;
  /** It ended for want of payment or with a period, and not to take back time that was paid for. */
  endKeepsPaidTime: boolean;
  /** Since when it has had the status `paused`, which unlike `collectionPaused` means no service. */
  pausedAt: Date | null;
  scheduleId: string | null;
  latestInvoiceId: string | null;
  /** Stripe mails an invoice, and charges no card. */
  byInvoice: boolean;
  collectionPaused: boolean;
  trialEnd: Date | null;
  metadata: Metadata;
}

export interface SubscriptionUpdate {
  kind: 'subscription';
  subscriptionId: string;
  snapshot: Snapshot | null;
  /** From the Checkout Session that began it: Stripe does not copy a session's metadata. */
  sessionMetadata: Metadata;
}

export interface Reversal {
  type: 'refund' | 'failed-refund' | 'dispute';
  /** The charge, refund or dispute. */
  objectId: string;
  /** A dispute's status; for a refund, `full` or `partial`. */
  status: string;
  /** For a refund, the charge's running total. */
  amount: number;
  /** When the refund or dispute was made, which for a failure is not when it failed. */
  madeAt: Date;
  at: Date;
}

export interface ReversalUpdate {
  kind: 'reversal';
  paymentIntentId: string;
  invoiceId: string | null;
  /** What the payment was for, as far as the event says. */
  chargedAmount: number;
  reversal: Reversal;
}

/** Since basil, the only thing that says which invoice a PaymentIntent paid. */
export interface InvoiceLink {
  kind: 'invoice-link';
  paymentIntentId: string;
  invoiceId: string;
}

export interface CreditNote {
  kind: 'credit-note';
  invoiceId: string;
}

export type Fact =
  | OneOff
  | Invoice
  | SubscriptionUpdate
  | ReversalUpdate
  | InvoiceLink
  | CreditNote
  | { kind: 'unrelated'; reason: string };

/** A fact, with what Stripe said when it was asked about the same subscription. */
export interface LookedUp {
  fact: Fact;
  reread?: Snapshot;
  sessionMetadata?: Metadata;
}

/** Our own requests pass through the inbox too, so one that fails shows up as needing attention. */
export const OWN_EVENTS = {
  adopt: 'tenure.invoice.adopted',
  request: 'tenure.subscription.wish',
  refresh: 'tenure.subscription.refresh',
  moveCharge: 'tenure.subscription.move-charge',
  movePrice: 'tenure.subscription.move-price',
  email: 'tenure.customer.email',
} as const;
