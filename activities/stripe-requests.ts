// What Tenure asks of Stripe after a commit. Each reads the ledger afresh, so only the latest wish counts.
import { sameInstant } from '../domain/calendar.js';
import { Refusal } from '../domain/refusal.js';
import { intervalOf, nameOfInterval } from '../domain/stripe/checkout.js';
import { OWN_EVENTS, type Metadata, type Snapshot } from '../domain/stripe/facts.js';
import { instructionsIn } from '../domain/stripe/metadata.js';
import { chargeDueAt, hasEnded, willRenew } from '../domain/stripe/subscription.js';
import { isStopped } from '../domain/terms/term.js';
import {
  isRefusedAs,
  needAccount,
  NOT_FOUND,
  type StripeAccount,
} from '../gateways/stripe/client.js';
import { rereadSubscription } from '../gateways/stripe/look-up.js';
import { setCustomerEmail } from '../gateways/stripe/selling.js';
import {
  createPrice,
  endAtOnce,
  endWithPeriod,
  keepRenewing,
  moveCharge,
  mustEndAtOnce,
  renewalUnderWay,
  rereadBilled,
  switchSubscription,
  type Reread,
} from '../gateways/stripe/subscriptions.js';
import { queueOwnEvent } from '../ledger/records/inbox.js';
import type { Work } from '../ledger/records/ledger.js';
import {
  applyReread,
  confirmRequest,
  noteChargeMoved,
  noteOwnEnding,
} from '../ledger/stripe/billing-requests.js';
import { forgetCustomer } from '../ledger/stripe/customers.js';
import {
  nextPlanOf,
  reasonToSkip,
  renewalPriceOf,
  SKIP_REASONS,
  tellOfPrice,
} from '../ledger/stripe/move-subscribers.js';
import { priceFor } from '../ledger/stripe/plans-of-prices.js';
import { billedSoFar, billingOf, paidThroughOf } from '../ledger/subscriptions/subscription-of.js';
import type { Dependencies } from './dependencies.js';

export type Parts = Pick<Dependencies, 'ledger' | 'stripe' | 'log'>;

/** Asks Stripe, and gives what is then to be recorded. */
type Request = (parts: Parts, subject: string, actor: string) => Promise<Work<void> | undefined>;

const stopOrResume: Request = async (parts, id, actor) => {
  const { row } = await billedSoFar(await parts.ledger.read(), id);
  if (row.requestsDone >= row.requestsMade) return undefined;
  const renews = row.request === 'renew';
  const account = needAccount(parts.stripe, `${renews ? 'resume' : 'stop'} the subscription ${id}`);
  const before = await reread(parts, account, id);

  if (hasEnded(before.snapshot))
    return (change) => confirmRequest(change, row.requestsMade, before.snapshot);
  if (renews) await keepRenewing(account, before.snapshot);
  else if (await mustEndAtOnce(account, before)) {
    await parts.ledger.write(actor, (change) => noteOwnEnding(change, id));
    await endAtOnce(account, id);
  } else await endWithPeriod(account, before);

  const after = await rereadSubscription(account, id, before.snapshot.at);
  return (change) => confirmRequest(change, row.requestsMade, after);
};

const refresh: Request = async (parts, id) => {
  const { snapshot } = await reread(
    parts,
    needAccount(parts.stripe, `read the subscription ${id}`),
    id,
  );
  return (change) => applyReread(change, id, snapshot);
};

const followEndOfTerm: Request = async (parts, id, actor) => {
  const reading = await parts.ledger.read();
  const { row, last } = await billedSoFar(reading, id);
  const renews = last && !isStopped(last) && willRenew(billingOf(row), paidThroughOf(last));
  const dueAt = renews ? chargeDueAt(last) : null;
  if (!last || !dueAt) return undefined;
  const prepaidUntil = instructionsIn(row.metadata as Metadata).tenure_prepaid_until;
  const waits = [...row.chargeMovedTo, ...(prepaidUntil ? [new Date(prepaidUntil * 1000)] : [])];
  const first = (last.subscriptionId === id && last.billedUntil) || waits.at(-1);
  if (row.chargeMovedTo.length === 0 && sameInstant(dueAt, first ?? null)) return undefined;

  const account = needAccount(parts.stripe, `move the next charge of the subscription ${id}`);
  const before = await reread(parts, account, id);
  const { end } = before.item;
  if (hasEnded(before.snapshot) || !end || sameInstant(end, dueAt)) return undefined;
  if (!waits.some((at) => sameInstant(at, end))) {
    // A date that Tenure did not set is only ever put off, and only for time that was added.
    if (dueAt <= reading.now || (first && dueAt <= first)) return undefined;
    const renewal = await renewalUnderWay(account, { ...before, paidThrough: first ?? null });
    if (renewal === 'open' || renewal === 'paid')
      throw new Refusal(
        'conflict',
        'renewal_under_way',
        `Time was added to a term, but Stripe has already invoiced the renewal of ${id}. Void that invoice in Stripe and retry, or extend the next term once it is paid.`,
      );
    if (!renewal && dueAt < end) return undefined;
  }

  await parts.ledger.write(actor, (change) => noteChargeMoved(change, id, dueAt));
  await moveCharge(account, id, dueAt > reading.now ? dueAt : null);
  const after = await rereadSubscription(account, id, before.snapshot.at);
  return async (change) => {
    await applyReread(change, id, after);
    // The request for a later edit may have reached Stripe first.
    const { last: now } = await billedSoFar(change, id);
    if (now?.id === last.id && !sameInstant(chargeDueAt(now), dueAt))
      await queueOwnEvent(change, 'moveCharge', id);
  };
};

const movePrice: Request = async (parts, id) => {
  const reading = await parts.ledger.read();
  const { row, last } = await billedSoFar(reading, id);
  if (!last?.autoRenews) return undefined;
  const account = needAccount(parts.stripe, `change the price of the subscription ${id}`);
  const before = await reread(parts, account, id);
  const { snapshot, item } = before;
  const plan = nextPlanOf(reading, row, last);
  const total = await renewalPriceOf(reading, last, plan);
  const record =
    (after: Snapshot): Work<void> =>
    async (change) => {
      await applyReread(change, id, after);
      if (!hasEnded(after)) await tellOfPrice(change, last.id);
    };
  if (hasEnded(snapshot) || item.amount === total) return record(snapshot);

  const { currency } = reading.config.organisation;
  const every = item.every && nameOfInterval(item.every);
  const skipped = reasonToSkip(reading, plan, { ...item, every, scheduled: !!snapshot.scheduleId });
  if (skipped)
    throw new Refusal(
      'conflict',
      'price_not_moved',
      `The subscription ${id} keeps its price. ${SKIP_REASONS[skipped]}`,
    );
  const { quantity } = item;
  if (total % quantity !== 0)
    throw new Refusal(
      'conflict',
      'price_not_moved',
      `The subscription ${id} keeps its price. The new one does not divide by its quantity.`,
    );

  const price = {
    ...item,
    name: plan.name,
    unitAmount: total / quantity,
    currency,
    every: intervalOf(plan),
  };
  const priceId = await priceFor(reading, plan.code, price, (each) => createPrice(account, each));
  await switchSubscription(account, before, { priceId, quantity, difference: 'none' });
  return record(await rereadSubscription(account, id, snapshot.at));
};

const passOnEmail: Request = async ({ ledger, stripe }, id) => {
  const { db } = await ledger.read();
  const customer = await db.stripeCustomer.findUnique({ where: { id }, include: { member: true } });
  // With no key, Tenure looks after nothing in Stripe.
  if (!stripe || !customer?.member.email) return undefined;
  try {
    await setCustomerEmail(stripe, id, customer.member.email);
    return undefined;
  } catch (error) {
    if (!isRefusedAs(error, NOT_FOUND)) throw error;
    return (change) => forgetCustomer(change, id);
  }
};

export const REQUESTS: Partial<Record<string, Request>> = {
  [OWN_EVENTS.request]: stopOrResume,
  [OWN_EVENTS.refresh]: refresh,
  [OWN_EVENTS.moveCharge]: followEndOfTerm,
  [OWN_EVENTS.movePrice]: movePrice,
  [OWN_EVENTS.email]: passOnEmail,
};

async function reread({ ledger }: Parts, account: StripeAccount, id: string): Promise<Reread> {
  return rereadBilled(account, await billedSoFar(await ledger.read(), id), ledger.now());
}
