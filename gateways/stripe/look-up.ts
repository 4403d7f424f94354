// Asks Stripe for what an event leaves out. No database lock is held meanwhile.
import type Stripe from 'stripe';
import { latest } from '../../domain/calendar.js';
import type {
  Invoice,
  Item,
  LookedUp,
  Metadata,
  OneOff,
  ReversalUpdate,
  Snapshot,
} from '../../domain/stripe/facts.js';
import { ask, ifAllowed, needAccount, type StripeAccount } from './client.js';
import type { ReadEvent } from './read-event.js';
import { paidLinks, readInvoice, readLines } from './read-invoice.js';
import { readCustomer, readItem, readSession } from './read-payment.js';
import { readSubscription } from './read-subscription.js';

/** What the ledger already has, which saves a call: Stripe allows only so many reads a month. */
export interface Known {
  payment(): Promise<boolean>;
  customer(): Promise<boolean>;
  subscription(): Promise<boolean>;
  /** The prices that plans list. With any, a session with no metadata may still be ours. */
  listedPrices: string[];
}

const ALL = { limit: 10_000 };
const READ_RANK = 4;

export async function lookUp(
  account: StripeAccount | null,
  { fact, at }: ReadEvent,
  known: Known,
): Promise<LookedUp> {
  switch (fact.kind) {
    case 'one-off': {
      const invoice = account && (await invoicePaidBy(account, fact, known));
      if (invoice) return lookUp(account, { fact: invoice, at }, known);
      return { fact: await completeOneOff(account, fact, known) };
    }
    case 'reversal':
      return { fact: await completeReversal(account, fact, known) };
    case 'invoice':
    case 'subscription': {
      const whole = fact.kind === 'invoice' ? await completeInvoice(account, fact, known) : fact;
      if (!account || !fact.subscriptionId) return { fact: whole };
      const reread = await ifAllowed(rereadSubscription(account, fact.subscriptionId, at));
      const needsSession =
        fact.kind === 'invoice' &&
        !!fact.lines &&
        !fact.metadata.tenure_member &&
        !(await known.subscription());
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
  const { sessionId, metadata } = paid;
  const mayBeListed = !metadata.tenure_plan && known.listedPrices.length > 0;
  const mayBeSeveral = !!metadata.tenure_plan && paid.byLink && !metadata.tenure_quantity;
  if (sessionId && (mayBeListed || (account && mayBeSeveral)) && !(await known.payment())) {
    const sold = async ({ sdk }: StripeAccount): Promise<Item[]> => {
      const list = sdk.checkout.sessions.listLineItems(sessionId, { limit: 100 });
      return (await ask(list.autoPagingToArray(ALL))).map(readItem);
    };
    if (mayBeListed) items = await sold(needAccount(account, 'see what a Checkout Session sold'));
    else if (account) items = (await ifAllowed(sold(account))) ?? [];
  }
  if (
    account &&
    paid.metadata.tenure_plan &&
    buyer.customerId &&
    !buyer.email &&
    !(await known.customer())
  ) {
    const customer = await ifAllowed(ask(account.sdk.customers.retrieve(buyer.customerId)));
    buyer = { ...buyer, ...(customer && readCustomer(customer)) };
  }
  return { ...paid, items, buyer };
}

/** No event of an invoice says that its bank debit is on its way. Only the PaymentIntent does. */
async function invoicePaidBy(
  account: StripeAccount,
  { paymentIntentId, sessionId, invoiceId, status, metadata, buyer, at }: OneOff,
  known: Known,
): Promise<Invoice | undefined> {
  const matters = status === 'pending' || (status === 'failed' && (await known.payment()));
  if (!matters || !paymentIntentId || sessionId || metadata.tenure_plan || !buyer.customerId)
    return undefined;
  const id = invoiceId ?? (await invoiceIdOf(account, paymentIntentId));
  const object = id && (await ifAllowed(ask(account.sdk.invoices.retrieve(id))));
  return object
    ? { ...readInvoice(object, status, at), paymentIntentIds: [paymentIntentId] }
    : undefined;
}

async function completeInvoice(
  account: StripeAccount | null,
  given: Invoice,
  known: Known,
): Promise<Invoice> {
  let invoice = given;
  const { id, status, subscriptionId, metadata } = invoice;
  const isNamed = !!subscriptionId || !!metadata.tenure_plan;
  if (status !== 'paid' || (!isNamed && known.listedPrices.length === 0)) return invoice;
  if (invoice.hasMoreLines) {
    const { sdk } = needAccount(account, 'read an invoice of more than ten lines');
    const lines = sdk.invoices.listLineItems(id, { limit: 100 });
    invoice = { ...invoice, ...readLines(await ask(lines.autoPagingToArray(ALL))) };
  }
  const isListed = invoice.extras.some(({ priceId }) => known.listedPrices.includes(priceId ?? ''));
  if (!account || invoice.paymentIntentIds.length > 0 || invoice.amount === 0) return invoice;
  if (!isNamed && !isListed) return invoice;
  const links = await linksOf(account, { invoice: id, status: 'paid', limit: 100 });
  const own = links.filter(({ invoiceId }) => invoiceId === id);
  return { ...invoice, paymentIntentIds: own.map(({ paymentIntentId }) => paymentIntentId) };
}

async function completeReversal(
  account: StripeAccount | null,
  update: ReversalUpdate,
  known: Known,
): Promise<ReversalUpdate> {
  if (!account || update.invoiceId || (await known.payment())) return update;
  return { ...update, invoiceId: await invoiceIdOf(account, update.paymentIntentId) };
}

async function invoiceIdOf(account: StripeAccount, id: string): Promise<string | null> {
  const links = await linksOf(account, { payment: { type: 'payment_intent', payment_intent: id } });
  return links.find(({ paymentIntentId }) => paymentIntentId === id)?.invoiceId ?? null;
}

async function linksOf(
  { sdk }: StripeAccount,
  filter: Stripe.InvoicePaymentListParams,
): Promise<ReturnType<typeof paidLinks>> {
  return paidLinks((await ifAllowed(ask(sdk.invoicePayments.list(filter))))?.data ?? []);
}

async function metadataOfSession(
  { sdk }: StripeAccount,
  subscription: string,
): Promise<Metadata | undefined> {
  const { data } = await ask(sdk.checkout.sessions.list({ subscription, limit: 1 }));
  return data.map(readSession).find((session) => session.subscription === subscription)?.metadata;
}
