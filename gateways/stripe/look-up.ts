// Asks Stripe for what an event leaves out. No database lock is held meanwhile.
import { latest } from '../../domain/calendar.js';
import type {
  LookedUp,
  Invoice,
  Metadata,
  OneOff,
  ReversalUpdate,
  Snapshot,
} from '../../domain/stripe/facts.js';
import { ask, ifAllowed, needAccount, type StripeAccount } from './client.js';
import type { ReadEvent } from './read-event.js';
import {
  paidLinks,
  readCustomer,
  readItem,
  readLines,
  readSession,
  readSubscription,
} from './shapes.js';

/** What the ledger already has, which saves a call: Stripe allows only so many reads a month. */
export interface Known {
  payment: boolean;
  customer: boolean;
  subscription: boolean;
  /** Some plan lists Stripe prices, so a session with no metadata may still be ours. */
  listedPrices: boolean;
}

const ALL = { limit: 10_000 };
const READ_RANK = 4;

export async function lookUp(
  account: StripeAccount | null,
  { fact, at }: ReadEvent,
  known: Known,
): Promise<LookedUp> {
  switch (fact.kind) {
    case 'one-off':
      return { fact: await completeOneOff(account, fact, known) };
    case 'reversal':
      return { fact: await completeReversal(account, fact, known) };
    case 'invoice':
    case 'subscription': {
      const whole = fact.kind === 'invoice' ? await completeInvoice(account, fact) : fact;
      if (!account) return { fact: whole };
      const reread = await ifAllowed(rereadSubscription(account, fact.subscriptionId, at));
      const needsSession =
        fact.kind === 'invoice' && !known.subscription && !fact.metadata.tenure_member;
      const sessionMetadata = needsSession
        ? await ifAllowed(metadataOfSession(account, fact.subscriptionId))
        : undefined;
      return { fact: whole, reread, sessionMetadata };
    }
    default:
      return { fact };
  }
}

/** Events come in any order and tie within a second, so what Stripe says now outranks them. */
export async function rereadSubscription(
  { sdk }: StripeAccount,
  id: string,
  notBefore: Date,
): Promise<Snapshot> {
  const at = latest(new Date(), notBefore);
  return readSubscription(await ask(sdk.subscriptions.retrieve(id)), { at, rank: READ_RANK });
}

async function completeOneOff(
  account: StripeAccount | null,
  paid: OneOff,
  known: Known,
): Promise<OneOff> {
  let { items, buyer } = paid;
  if (paid.sessionId && !paid.metadata.tenure_plan && known.listedPrices && !known.payment) {
    const { sdk } = needAccount(account, 'see what a Checkout Session sold');
    items = (
      await ask(
        sdk.checkout.sessions.listLineItems(paid.sessionId, { limit: 100 }).autoPagingToArray(ALL),
      )
    ).map(readItem);
  }
  if (account && paid.metadata.tenure_plan && buyer.customerId && !buyer.email && !known.customer) {
    const customer = await ifAllowed(ask(account.sdk.customers.retrieve(buyer.customerId)));
    buyer = { ...buyer, ...(customer && readCustomer(customer)) };
  }
  return { ...paid, items, buyer };
}

async function completeInvoice(account: StripeAccount | null, invoice: Invoice): Promise<Invoice> {
  let { lines, paymentIntentId } = invoice;
  if (invoice.hasMoreLines && invoice.status === 'paid') {
    const { sdk } = needAccount(account, 'read an invoice of more than ten lines');
    lines = readLines(
      await ask(sdk.invoices.listLineItems(invoice.id, { limit: 100 }).autoPagingToArray(ALL)),
    );
  }
  if (account && !paymentIntentId && invoice.status === 'paid' && invoice.amount > 0) {
    const payments = await ifAllowed(
      ask(account.sdk.invoicePayments.list({ invoice: invoice.id, status: 'paid' })),
    );
    paymentIntentId =
      paidLinks(payments?.data ?? []).find(({ invoiceId }) => invoiceId === invoice.id)
        ?.paymentIntentId ?? null;
  }
  return { ...invoice, lines, paymentIntentId };
}

async function completeReversal(
  account: StripeAccount | null,
  update: ReversalUpdate,
  known: Known,
): Promise<ReversalUpdate> {
  if (!account || known.payment || update.invoiceId) return update;
  const payment = { type: 'payment_intent', payment_intent: update.paymentIntentId } as const;
  const payments = await ifAllowed(ask(account.sdk.invoicePayments.list({ payment })));
  const link = paidLinks(payments?.data ?? []).find(
    ({ paymentIntentId }) => paymentIntentId === update.paymentIntentId,
  );
  return { ...update, invoiceId: link?.invoiceId ?? null };
}

async function metadataOfSession(
  { sdk }: StripeAccount,
  subscription: string,
): Promise<Metadata | undefined> {
  const { data } = await ask(sdk.checkout.sessions.list({ subscription, limit: 1 }));
  return data.map(readSession).find((session) => session.subscription === subscription)?.metadata;
}
