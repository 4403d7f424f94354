// What Stripe has told us, in our own words. `gateways/stripe` makes these from Stripe's shapes.

/** A verified delivery, before anything has been read from it. */
export interface ReceivedEvent {
  id: string;
  type: string;
  body: string;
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

/** A Checkout Session or a PaymentIntent. Several of these describe one payment. */
export interface OneOff {
  kind: 'one-off';
  /** The PaymentIntent's id or, for a free Checkout Session, the session's. */
  key: string;
  paymentIntentId: string | null;
  sessionId: string | null;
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

export interface InvoiceLine extends Item {
  start: Date;
  end: Date;
  proration: boolean;
  /** It gives money back for unused time. */
  credit: boolean;
  trial: boolean;
}

/** An invoice of a subscription, with the lines that are for that subscription's items. */
export interface Invoice {
  kind: 'invoice';
  id: string;
  subscriptionId: string;
  paymentIntentId: string | null;
  status: 'paid' | 'failed';
  at: Date;
  amount: number;
  currency: string;
  buyer: Buyer;
  metadata: Metadata;
  lines: InvoiceLine[];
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
  items: (Item & { id: string; periodEnd: Date | null })[];
  cancelAt: Date | null;
  cancelsAtPeriodEnd: boolean;
  endedAt: Date | null;
  endedForNonPayment: boolean;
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

export type Fact =
  | OneOff
  | Invoice
  | SubscriptionUpdate
  | ReversalUpdate
  | InvoiceLink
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
} as const;
