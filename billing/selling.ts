// Steps that ask both the ledger and Stripe, shared by routes and pages. No lock is held over a call.
import { payable } from '../domain/money.js';
import { Refusal } from '../domain/refusal.js';
import { dueOnce, isTooSmall, waived, type Checkout } from '../domain/stripe/checkout.js';
import { isRefusedAs, needAccount, NOT_FOUND, TOO_SMALL } from '../gateways/stripe/client.js';
import { createCheckout, openPortal, type CheckoutOptions } from '../gateways/stripe/selling.js';
import { createPrice, rereadBilled, switchSubscription } from '../gateways/stripe/subscriptions.js';
import { queueOwnEvent } from '../ledger/records/inbox.js';
import { findMember } from '../ledger/records/member.js';
import { findTerm } from '../ledger/records/term.js';
import { noteChargeMoved } from '../ledger/stripe/billing-requests.js';
import { customerOf, forgetCustomer } from '../ledger/stripe/customers.js';
import { planCheckout, type CheckoutRequest } from '../ledger/stripe/plan-checkout.js';
import {
  noteNextPlan,
  planSwitch,
  type PlannedSwitch,
  type SwitchRequest,
} from '../ledger/stripe/plan-switch.js';
import { priceFor } from '../ledger/stripe/plans-of-prices.js';
import { setAutoRenewal } from '../ledger/subscriptions/auto-renewal.js';
import { billedSoFar } from '../ledger/subscriptions/subscription-of.js';
import type { BillingServices } from './billing.js';

const ACTOR = 'checkout';

export async function startCheckout(
  { ledger, stripe }: BillingServices,
  request: CheckoutRequest & CheckoutOptions,
): Promise<{ id: string; url: string }> {
  const account = needAccount(stripe, 'take payments');

  async function open(checkout: Checkout): Promise<{ id: string; url: string }> {
    const { customerId, currency } = checkout;
    const due = dueOnce(checkout);
    if (due > 0 && isTooSmall(due, currency)) return open(waived(checkout));
    try {
      // Stripe refuses a key that comes again with other parameters.
      const idempotencyKey =
        request.idempotencyKey && [request.idempotencyKey, !customerId, !due].join('/');
      return await createCheckout(account, checkout, { ...request, idempotencyKey });
    } catch (error) {
      // The least charge is that of the currency which the club is paid out in.
      if (due > 0 && isRefusedAs(error, TOO_SMALL)) return open(waived(checkout));
      if (!customerId || !isRefusedAs(error, NOT_FOUND)) throw error;
      const session = await open({ ...checkout, customerId: null });
      await ledger.write(ACTOR, (change) => forgetCustomer(change, customerId));
      return session;
    }
  }

  const checkout = await planCheckout(await ledger.read(), request);
  const session = await open(checkout);
  const { unpaidTermId } = checkout;
  if (unpaidTermId)
    await ledger.write(ACTOR, (change) => setAutoRenewal(change, unpaidTermId, false));
  return session;
}

export async function billingPortalUrl(
  services: BillingServices,
  member: string,
  returnUrl: string,
): Promise<string> {
  const { ledger, stripe } = services;
  const account = needAccount(stripe, 'open the billing portal');
  const reading = await ledger.read();
  const customer = await customerOf(reading, (await findMember(reading, member)).id);
  if (!customer)
    throw new Refusal(
      'conflict',
      'no_stripe_customer',
      'Stripe has no cards or invoices for this member.',
    );
  try {
    return await openPortal(account, customer, returnUrl);
  } catch (error) {
    if (!isRefusedAs(error, NOT_FOUND)) throw error;
    await ledger.write(ACTOR, (change) => forgetCustomer(change, customer));
    return billingPortalUrl(services, member, returnUrl);
  }
}

/** Stripe prorates and bills the change; the term follows when the news of it is applied. */
export async function changeSubscription(
  { ledger, stripe }: BillingServices,
  actor: string,
  termId: string,
  request: SwitchRequest,
): Promise<PlannedSwitch> {
  const account = needAccount(stripe, 'change a subscription');
  const reading = await ledger.read();
  const planned = await planSwitch(reading, termId, request);
  const { subscriptionId, plan, every, from, nextPlan } = planned;
  const before = await rereadBilled(
    account,
    await billedSoFar(reading, subscriptionId),
    reading.now,
  );

  const { currency } = reading.config.organisation;
  const price = {
    ...{
      name: plan.name,
      unitAmount: planned.keptUnitAmount ?? payable(plan.price, currency),
      currency,
      every,
    },
    ...{ productId: null, taxBehavior: before.item.taxBehavior },
  };
  const priceId = planned.newPrice
    ? await priceFor(reading, plan.code, price, (each) => createPrice(account, each))
    : undefined;
  const { nextPlanCode: waiting } = await findTerm(reading, termId);
  await ledger.write(actor, async (change) => {
    if (from) await noteChargeMoved(change, subscriptionId, from);
    if (nextPlan) await noteNextPlan(change, termId, nextPlan);
  });
  try {
    await switchSubscription(account, before, { ...planned, priceId });
  } catch (error) {
    if (nextPlan) await ledger.write(actor, (change) => noteNextPlan(change, termId, waiting));
    throw error;
  }
  await ledger.write(actor, async (change) => {
    if (!nextPlan) await noteNextPlan(change, termId, null);
    await queueOwnEvent(change, 'refresh', subscriptionId);
  });
  return planned;
}
