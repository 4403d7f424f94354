// What Tenure asks of a subscription. Each request reads first and sets an end state, so a repeat
// changes nothing. None has a lasting idempotency key: Stripe would repeat a refusal to it.
import type Stripe from 'stripe';
import { latest, sameInstant } from '../../domain/calendar.js';
import { Refusal } from '../../domain/refusal.js';
import type { Interval } from '../../domain/stripe/checkout.js';
import type { Snapshot, SubscriptionItem } from '../../domain/stripe/facts.js';
import { isOther, isOwn, type KnownItems } from '../../domain/stripe/items.js';
import { isLater } from '../../domain/stripe/subscription.js';
import { ask, ifAllowed, isRefusedAs, type StripeAccount } from './client.js';
import { inSeconds } from './fields.js';
import { rereadSubscription } from './look-up.js';
import { recurrence } from './selling.js';

/** A subscription as Stripe has just described it, beside what the ledger has of it. */
export interface Reread {
  snapshot: Snapshot;
  /** The membership's item. */
  item: SubscriptionItem;
  /** The end of the last period that was paid for, or of the wait for the first. */
  paidThrough: Date | null;
}

export async function rereadBilled(
  account: StripeAccount,
  {
    row,
    paidThrough,
  }: { row: KnownItems & { id: string; seenAt: Date | null }; paidThrough: Date | null },
  now: Date,
): Promise<Reread> {
  // The read must outrank the latest news, even if our clock is behind Stripe's.
  const snapshot = await rereadSubscription(account, row.id, latest(now, row.seenAt ?? now));
  const { items } = snapshot;
  const item =
    items.find((each) => isOwn(each, row)) ?? items.find((each) => !isOther(each, row)) ?? items[0];
  if (!item) throw new Refusal('conflict', 'no_subscription', 'The subscription has no items.');
  return { snapshot, item, paidThrough };
}

/** The status of the invoice for a period that has begun but is not on record as paid, if there is one. */
export async function renewalUnderWay(
  { sdk }: StripeAccount,
  { snapshot, item, paidThrough }: Reread,
): Promise<'paid' | 'open' | 'void' | null> {
  if (snapshot.status === 'trialing' || !item.end) return null;
  if (paidThrough && !isLater(item.end, paidThrough)) return null;
  // With several items, the latest invoice may be another's.
  const id = snapshot.items.length === 1 && snapshot.latestInvoiceId;
  const { status } = (id && (await ifAllowed(ask(sdk.invoices.retrieve(id))))) || {};
  if (status === 'paid') return 'paid';
  return status === 'void' || status === 'uncollectible' ? 'void' : 'open';
}

/** Left to its period's end, it would go on trying to collect, or could not be changed at all. */
export async function mustEndAtOnce(account: StripeAccount, reread: Reread): Promise<boolean> {
  if (['unpaid', 'paused', 'incomplete'].includes(reread.snapshot.status)) return true;
  const renewal = await renewalUnderWay(account, reread);
  return renewal !== null && renewal !== 'paid';
}

export async function endAtOnce({ sdk }: StripeAccount, id: string): Promise<void> {
  await ask(sdk.subscriptions.cancel(id));
}

/** Unlike an end at once, this can be undone. */
export async function endWithPeriod(
  account: StripeAccount,
  { snapshot, item: { end } }: Reread,
): Promise<void> {
  if (snapshot.cancelAt && !(end && snapshot.cancelAt > end)) return;
  await releaseSchedule(account, snapshot);
  // To Stripe, the period's end is that of whichever item ends first.
  const isMixed = end && snapshot.items.some((other) => !sameInstant(other.end, end));
  await update(
    account,
    snapshot.id,
    isMixed
      ? { cancel_at: inSeconds(end), proration_behavior: 'none' }
      : { cancel_at_period_end: true },
  );
}

export async function keepRenewing(account: StripeAccount, snapshot: Snapshot): Promise<void> {
  if (!snapshot.cancelAt) return;
  await releaseSchedule(account, snapshot);
  // Each way of scheduling a cancellation is undone by its own field.
  await update(
    account,
    snapshot.id,
    snapshot.cancelsAtPeriodEnd ? { cancel_at_period_end: false } : { cancel_at: '' },
  );
}

/** A trial is Stripe's one way to move a billing date. Null charges now. */
export function moveCharge(account: StripeAccount, id: string, to: Date | null): Promise<void> {
  return update(account, id, { trial_end: to ? inSeconds(to) : 'now', proration_behavior: 'none' });
}

export interface NewPrice extends Pick<SubscriptionItem, 'productId' | 'taxBehavior'> {
  name: string;
  unitAmount: number;
  currency: string;
  every: Interval;
}

export async function createPrice({ sdk }: StripeAccount, price: NewPrice): Promise<string> {
  const { name, unitAmount, currency, every, productId, taxBehavior } = price;
  const made = await ask(
    sdk.prices.create({
      currency,
      unit_amount: unitAmount,
      recurring: recurrence(every),
      ...(productId ? { product: productId } : { product_data: { name } }),
      ...((taxBehavior === 'inclusive' || taxBehavior === 'exclusive') && {
        tax_behavior: taxBehavior,
      }),
    }),
  );
  return made.id;
}

export interface Switch {
  /** Left out to change the quantity alone. */
  priceId?: string;
  quantity: number;
  /** `charge` invoices the difference now. For a card, nothing changes unless that is paid. */
  difference: 'charge' | 'credit' | 'none';
  /** For another interval, which Stripe would otherwise begin at once. */
  from?: Date;
}

const PRORATIONS = { charge: 'always_invoice', credit: 'create_prorations', none: 'none' } as const;

export async function switchSubscription(
  account: StripeAccount,
  { snapshot, item }: Reread,
  { priceId, quantity, difference, from }: Switch,
): Promise<void> {
  const change = {
    // Without the item's id Stripe adds a second item; without the quantity it resets it to 1.
    items: [{ id: item.itemId, price: priceId, quantity }],
    proration_behavior: PRORATIONS[difference],
    trial_end: from && inSeconds(from),
  };
  // Its next phase would put the old price back.
  await releaseSchedule(account, snapshot);
  if (difference === 'charge' && !snapshot.byInvoice) {
    try {
      return await update(account, snapshot.id, {
        ...change,
        payment_behavior: 'pending_if_incomplete',
      });
    } catch (error) {
      // A bank debit cannot be waited for, and a subscription does not say that it is paid by one.
      if (!isRefusedAs(error, 'stripe_refused')) throw error;
    }
  }
  await update(account, snapshot.id, change);
}

/** What Stripe will invoice next, with discounts, tax, credit and any schedule. */
export async function nextCharge(
  { sdk }: StripeAccount,
  subscription: string,
): Promise<{ amount: number; currency: string }> {
  const { amount_due, currency } = await ask(sdk.invoices.createPreview({ subscription }));
  return { amount: amount_due, currency };
}

/** A subscription with a schedule refuses to have its end changed. */
async function releaseSchedule({ sdk }: StripeAccount, { scheduleId }: Snapshot): Promise<void> {
  if (scheduleId)
    await ask(sdk.subscriptionSchedules.release(scheduleId, { preserve_cancel_date: true }));
}

async function update(
  { sdk }: StripeAccount,
  id: string,
  change: Stripe.SubscriptionUpdateParams,
): Promise<void> {
  await ask(sdk.subscriptions.update(id, change));
}
