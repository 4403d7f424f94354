import { z } from 'zod';
import { parseInput } from '../../domain/fields.js';
import { OWN_EVENTS, type Fact, type OneOff, type Reversal } from '../../domain/stripe/facts.js';
import { money, recordOf, reference, seconds } from './fields.js';
import { paidLinks, readInvoice } from './read-invoice.js';
import { readIntent, readSession } from './read-payment.js';
import { readSubscription } from './read-subscription.js';

type Reader = (object: object, at: Date) => Fact;

const READERS: Record<string, Reader> = {
  'checkout.session.completed': (object, at) => fromSession(object, at),
  'checkout.session.async_payment_succeeded': (object, at) => fromSession(object, at, 'paid'),
  'checkout.session.async_payment_failed': (object, at) => fromSession(object, at, 'failed'),
  'payment_intent.succeeded': (object, at) => readIntent(object, 'paid', at),
  'payment_intent.processing': (object, at) => readIntent(object, 'pending', at),
  'payment_intent.payment_failed': (object, at) => readIntent(object, 'failed', at),
  'payment_intent.canceled': (object, at) => readIntent(object, 'failed', at),
  'invoice.paid': (object, at) => readInvoice(object, 'paid', at),
  'invoice.payment_failed': (object, at) => readInvoice(object, 'failed', at),
  'invoice.finalization_failed': (object, at) => readInvoice(object, 'not-finalized', at),
  'invoice_payment.paid': (object) => {
    const [link] = paidLinks([object]);
    return link
      ? { kind: 'invoice-link', ...link }
      : unrelated('It was not paid by a PaymentIntent');
  },
  'credit_note.created': (object) => ({
    kind: 'credit-note',
    invoiceId: parseInput(z.object({ invoice: reference.pipe(z.string()) }), object).invoice,
  }),
  'customer.subscription.created': fromSubscription(1),
  'customer.subscription.updated': fromSubscription(2),
  'customer.subscription.paused': fromSubscription(2),
  'customer.subscription.resumed': fromSubscription(2),
  'customer.subscription.deleted': fromSubscription(3),
  'charge.refunded': fromCharge,
  'charge.refund.updated': fromRefund,
  'refund.updated': fromRefund,
  'refund.failed': fromRefund,
  'charge.dispute.created': fromDispute,
  'charge.dispute.updated': fromDispute,
  'charge.dispute.closed': fromDispute,
};

/** The events that can change a membership. */
export const STRIPE_EVENT_TYPES = Object.keys(READERS);

export const OTHER_TYPE = 'This type of event changes no membership';

const envelope = z.object({
  created: seconds,
  livemode: z.boolean().optional(),
  account: z.string().nullish(),
  data: z.object({ object: z.looseObject({}) }),
});

export interface ReadEvent {
  fact: Fact;
  at: Date;
  /** Undefined when the event does not say. */
  live?: boolean;
  /** For an event about a Checkout Session. */
  sessionId?: string;
}

export function readEvent({ type, body }: { type: string; body: string }): ReadEvent {
  const reader =
    type === OWN_EVENTS.adopt ? fromAdopted : Object.hasOwn(READERS, type) && READERS[type];
  if (!reader) return { fact: unrelated(OTHER_TYPE), at: new Date(0) };
  const {
    created: at,
    livemode: live,
    account,
    data,
  } = parseInput(envelope, JSON.parse(body, MAY_BE_UNSTORABLE.test(body) ? storable : undefined));
  if (account) return { fact: unrelated('It belongs to a connected account'), at };
  const fact = reader(data.object, at);
  return {
    fact,
    at,
    live,
    sessionId: type.startsWith('checkout.') ? String(data.object.id) : undefined,
  };
}

// Most events have no such escape, and a reviver makes parsing several times slower.
const MAY_BE_UNSTORABLE = /\\u|\p{Surrogate}/u;

// PostgreSQL can store neither a NUL nor half of a surrogate pair, and both can be typed into Stripe.
function storable(key: string, value: unknown): unknown {
  const unstorable = /[\0\p{Surrogate}]/gu;
  if (key.search(unstorable) >= 0) return undefined;
  return typeof value === 'string' ? value.replace(unstorable, '\ufffd') : value;
}

function fromSession(object: object, at: Date, outcome?: OneOff['status']): Fact {
  const session = readSession(object);
  const settled = ['paid', 'no_payment_required'].includes(session.payment_status ?? '');
  const status = outcome ?? (settled ? 'paid' : 'pending');
  const payment = {
    ...{ status, at, amount: session.amount_total ?? 0, currency: session.currency ?? '' },
    ...{ buyer: session.buyer, metadata: session.metadata, record: recordOf(object) },
  };
  // Only an invoice says what was bought, but a session is the first to tell of a bank debit.
  if (session.subscription && session.invoice && session.payment_status && status !== 'paid') {
    return {
      ...{ kind: 'invoice', id: session.invoice, subscriptionId: session.subscription, ...payment },
      ...{ paymentIntentIds: [], lines: null, extras: [], hasMoreLines: false, adopted: false },
    };
  }
  if (session.subscription) {
    return {
      kind: 'subscription',
      subscriptionId: session.subscription,
      snapshot: null,
      sessionMetadata: session.metadata,
    };
  }
  if ((session.mode ?? 'payment') !== 'payment') return unrelated('The session took no payment');
  return {
    kind: 'one-off',
    key: session.payment_intent ?? session.id,
    paymentIntentId: session.payment_intent,
    sessionId: session.id,
    invoiceId: session.invoice,
    byLink: !!session.payment_link,
    items: [],
    ...payment,
  };
}

function fromAdopted(object: object, at: Date): Fact {
  return { ...readInvoice(object, 'paid', at), adopted: true };
}

function fromSubscription(rank: number): Reader {
  return (object, at) => {
    const snapshot = readSubscription(object, { at, rank });
    return { kind: 'subscription', subscriptionId: snapshot.id, snapshot, sessionMetadata: {} };
  };
}

const aboutPayment = z.object({
  id: z.string(),
  amount: money,
  created: seconds.nullish(),
  status: z.string().nullish(),
  payment_intent: reference,
  invoice: reference,
});

function fromCharge(object: object, at: Date): Fact {
  const { refunded, amount_refunded } = parseInput(
    z.object({ refunded: z.boolean(), amount_refunded: money }),
    object,
  );
  return reversal(object, at, {
    type: 'refund',
    status: refunded ? 'full' : 'partial',
    amount: amount_refunded,
  });
}

function fromRefund(object: object, at: Date): Fact {
  const { status } = parseInput(aboutPayment, object);
  if (status === 'failed' || status === 'canceled')
    return reversal(object, at, { type: 'failed-refund' });
  return unrelated('A refund counts by its charge.refunded event, unless it fails');
}

function fromDispute(object: object, at: Date): Fact {
  return reversal(object, at, { type: 'dispute' });
}

function reversal(
  object: object,
  at: Date,
  details: Partial<Reversal> & Pick<Reversal, 'type'>,
): Fact {
  const { id, amount, created, status, payment_intent, invoice } = parseInput(aboutPayment, object);
  if (!payment_intent) return unrelated('It names no PaymentIntent, so it is not for a membership');
  return {
    kind: 'reversal',
    paymentIntentId: payment_intent,
    invoiceId: invoice,
    chargedAmount: amount,
    reversal: { objectId: id, status: status ?? '', amount, madeAt: created ?? at, at, ...details },
  };
}

function unrelated(reason: string): Fact {
  return { kind: 'unrelated', reason };
}
