import type { Charge, Interval } from '../../domain/stripe/checkout.js';
import type { Snapshot } from '../../domain/stripe/facts.js';
import { hasEnded, type BillingRequest } from '../../domain/stripe/subscription.js';
import { ask, type StripeAccount } from './client.js';
import { rereadSubscription } from './look-up.js';
import { recurrence } from './selling.js';

export interface RequestToStripe {
  subscriptionId: string;
  request: BillingRequest;
  paidThrough: Date | null;
  /** The time of the latest news, which a read must outrank even if our clock is behind Stripe's. */
  seenAt: Date;
}

/** Reads first and sets an end state, so a repeat changes nothing. Gives the subscription after. */
export async function carryOutRequest(
  account: StripeAccount,
  { subscriptionId: id, request, paidThrough, seenAt }: RequestToStripe,
  idempotencyKey: string,
): Promise<Snapshot> {
  const { subscriptions } = account.sdk;
  const before = await rereadSubscription(account, id, seenAt);
  if (hasEnded(before)) return before;

  const periodEnd = before.items[0]?.periodEnd;
  // A period that has begun but is not paid for, give or take the rounding of its end.
  const collecting =
    before.status !== 'trialing' &&
    !!periodEnd &&
    !!paidThrough &&
    periodEnd.getTime() > paidThrough.getTime() + 1000;
  if (request === 'renew') {
    // Each way of scheduling a cancellation is undone by its own field.
    const undo = before.cancelsAtPeriodEnd
      ? { cancel_at_period_end: false }
      : { cancel_at: '' as const };
    if (before.cancelAt) await ask(subscriptions.update(id, undo, { idempotencyKey }));
  } else if (collecting) {
    // Left to its period's end, Stripe would go on trying to collect the renewal.
    await ask(subscriptions.cancel(id));
  } else if (!before.cancelAt || (periodEnd && before.cancelAt > periodEnd)) {
    // At the period's end, because only that can be undone.
    await ask(subscriptions.update(id, { cancel_at_period_end: true }, { idempotencyKey }));
  }
  return rereadSubscription(account, id, before.at);
}

export async function createPrice(
  { sdk }: StripeAccount,
  charge: Charge & { every: Interval },
  currency: string,
): Promise<string> {
  const { name, unitAmount, every } = charge;
  return (
    await ask(
      sdk.prices.create({
        currency,
        unit_amount: unitAmount,
        product_data: { name },
        recurring: recurrence(every),
      }),
    )
  ).id;
}

export interface Switch {
  subscriptionId: string;
  itemId: string;
  /** Left out to change the quantity alone. */
  priceId?: string;
  quantity: number;
  /** `charge` invoices the difference now, and changes nothing unless that is paid. */
  difference: 'charge' | 'credit' | 'none';
}

export async function switchSubscription({ sdk }: StripeAccount, change: Switch): Promise<void> {
  const { subscriptionId, itemId, priceId, quantity, difference } = change;
  await ask(
    sdk.subscriptions.update(subscriptionId, {
      // Without the item's id Stripe adds a second item; without the quantity it resets it to 1.
      items: [{ id: itemId, price: priceId, quantity }],
      proration_behavior: (
        { charge: 'always_invoice', credit: 'create_prorations', none: 'none' } as const
      )[difference],
      payment_behavior: difference === 'charge' ? 'pending_if_incomplete' : undefined,
    }),
  );
}
