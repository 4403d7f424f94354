// What Stripe has told us, in our own words. `gateways/stripe` makes these from Stripe's shapes.

/** A verified delivery, before anything has been read from it. */
export interface ReceivedEvent {
  id: string;
  type: string;
  body: string;
}

export interface Buyer {
  customerId: string | null;
  email: string | null;
  name: string | null;
}

export interface OneOff {
  kind: 'one-off';
  /** The PaymentIntent's id or, for a free Checkout Session, the session's. */
  key: string;
  paymentIntentId: string | null;
  amount: number;
  currency: string;
  paidAt: Date;
  buyer: Buyer;
  metadata: Record<string, string>;
  record: object;
}

export type Fact = OneOff | { kind: 'unrelated'; reason: string };
