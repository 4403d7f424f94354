// Steps that ask both the ledger and Stripe, shared by routes and pages. No lock is held over a call.
import { Refusal } from '../domain/refusal.js';
import { needAccount } from '../gateways/stripe/client.js';
import { rereadSubscription } from '../gateways/stripe/look-up.js';
import { createCheckout, openPortal, type CheckoutOptions } from '../gateways/stripe/selling.js';
import { createPrice, switchSubscription } from '../gateways/stripe/subscriptions.js';
import { findMember } from '../ledger/records/member.js';
import { findTerm } from '../ledger/records/term.js';
import { customerOf, planCheckout, type CheckoutRequest } from '../ledger/stripe/plan-checkout.js';
import {
  noteNextPlan,
  planSwitch,
  priceFor,
  refreshSubscription,
  type SwitchRequest,
} from '../ledger/stripe/plan-switch.js';
import { listedItems } from '../ledger/stripe/plans-of-prices.js';
import type { BillingServices } from './billing.js';

export async function startCheckout(
  { ledger, stripe }: BillingServices,
  request: CheckoutRequest & CheckoutOptions,
): Promise<{ id: string; url: string }> {
  const account = needAccount(stripe, 'take payments');
  return createCheckout(account, await planCheckout(await ledger.read(), request), request);
}

export async function billingPortalUrl(
  { ledger, stripe }: BillingServices,
  member: string,
  returnUrl: string,
): Promise<string> {
  const account = needAccount(stripe, 'open the billing portal');
  const reading = await ledger.read();
  const customer = await customerOf(reading, (await findMember(reading, member)).id);
  if (!customer)
    throw new Refusal(
      'conflict',
      'no_stripe_customer',
      'This member has never paid through Stripe.',
    );
  return openPortal(account, customer, returnUrl);
}

/** Stripe prorates and bills the change; the term follows when the news of it is applied. */
export async function changeSubscription(
  { ledger, stripe }: BillingServices,
  actor: string,
  termId: string,
  request: SwitchRequest,
): Promise<void> {
  const account = needAccount(stripe, 'change a subscription');
  const reading = await ledger.read();
  const planned = await planSwitch(reading, termId, request);
  const { subscriptionId, plan, every, quantity, difference, nextPlan } = planned;
  const { items } = await rereadSubscription(account, subscriptionId, reading.now);
  const item = (await listedItems(reading, items))[0] ?? items[0];
  if (!item) throw new Refusal('conflict', 'no_subscription', 'The subscription has no items.');

  const charge = { name: plan.name, unitAmount: plan.price, quantity, every };
  const create = (): Promise<string> =>
    createPrice(account, charge, reading.config.organisation.currency);
  const priceId = planned.newPrice ? await priceFor(reading, planned, create) : undefined;
  const { nextPlanCode: before } = await findTerm(reading, termId);
  if (nextPlan) await ledger.write(actor, (change) => noteNextPlan(change, termId, nextPlan));
  try {
    await switchSubscription(account, {
      subscriptionId,
      itemId: item.id,
      priceId,
      quantity,
      difference,
    });
  } catch (error) {
    if (nextPlan) await ledger.write(actor, (change) => noteNextPlan(change, termId, before));
    throw error;
  }
  await ledger.write(actor, async (change) => {
    if (!nextPlan) await noteNextPlan(change, termId, null);
    await refreshSubscription(change, subscriptionId);
  });
}
