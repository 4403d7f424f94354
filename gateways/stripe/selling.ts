import type Stripe from 'stripe';
import { Refusal } from '../../domain/refusal.js';
import type { Charge, Checkout, Interval } from '../../domain/stripe/checkout.js';
import { ask, type StripeAccount } from './client.js';
import { inSeconds } from './fields.js';

export interface CheckoutOptions {
  successUrl: string;
  cancelUrl: string;
  /** Applied for the buyer. Without one, Stripe's page has a box to type one in. */
  promotionCode?: string;
  idempotencyKey?: string;
}

export async function createCheckout(
  { sdk }: StripeAccount,
  checkout: Checkout,
  options: CheckoutOptions,
): Promise<{ id: string; url: string }> {
  const { charges, currency, customerId, email, metadata } = checkout;
  const promotion = options.promotionCode && (await findPromotion(sdk, options.promotionCode));
  const recurring = charges.some(({ every }) => every);
  const session = await ask(
    sdk.checkout.sessions.create(
      {
        line_items: charges.map((charge) => lineItem(charge, currency)),
        // Some accounts have it on by default, and it refuses a product with no tax code.
        managed_payments: { enabled: false },
        success_url: options.successUrl,
        cancel_url: options.cancelUrl,
        ...(customerId ? { customer: customerId } : { customer_email: email ?? undefined }),
        ...(promotion
          ? { discounts: [{ promotion_code: promotion }] }
          : { allow_promotion_codes: true }),
        // Stripe copies a session's metadata nowhere, and any of the objects may be heard of first.
        metadata,
        ...(recurring
          ? { mode: 'subscription', subscription_data: { metadata, ...delay(checkout) } }
          : {
              mode: 'payment',
              payment_intent_data: { metadata },
              customer_creation: customerId ? undefined : 'always',
            }),
      },
      { idempotencyKey: options.idempotencyKey },
    ),
  );
  if (!session.url)
    throw new Refusal(
      'conflict',
      'checkout_closed',
      'This Checkout Session has been paid or has expired.',
    );
  return { id: session.id, url: session.url };
}

export async function openPortal(
  { sdk }: StripeAccount,
  customer: string,
  returnUrl: string,
): Promise<string> {
  return (await ask(sdk.billingPortal.sessions.create({ customer, return_url: returnUrl }))).url;
}

export async function setCustomerEmail(
  { sdk }: StripeAccount,
  customer: string,
  email: string,
): Promise<void> {
  await ask(sdk.customers.update(customer, { email }));
}

export function recurrence({ unit, count }: Interval): {
  interval: Interval['unit'];
  interval_count: number;
} {
  return { interval: unit, interval_count: count };
}

function lineItem(
  { name, unitAmount, quantity, every }: Charge,
  currency: string,
): Stripe.Checkout.SessionCreateParams.LineItem {
  return {
    quantity,
    price_data: {
      currency,
      unit_amount: unitAmount,
      product_data: { name },
      recurring: every && recurrence(every),
    },
  };
}

function delay({ firstRenewal }: Checkout): Stripe.Checkout.SessionCreateParams.SubscriptionData {
  if (!firstRenewal) return {};
  const at = inSeconds(firstRenewal.at);
  return firstRenewal.by === 'trial'
    ? { trial_end: at }
    : { billing_cycle_anchor: at, proration_behavior: 'none' };
}

async function findPromotion(sdk: Stripe, code: string): Promise<string> {
  const [promotion] = (await ask(sdk.promotionCodes.list({ code, active: true, limit: 1 }))).data;
  if (!promotion)
    throw Refusal.field(
      'promotion_code_unknown',
      'promotionCode',
      'is not a code that can be used',
    );
  return promotion.id;
}
