import { z } from 'zod';
import { earliest, sameInstant } from '../../domain/calendar.js';
import { parseInput } from '../../domain/fields.js';
import type { Snapshot, SubscriptionItem } from '../../domain/stripe/facts.js';
import { id, metadata, money, orNull, quantity, reference, seconds } from './fields.js';

const period = { current_period_start: orNull(seconds), current_period_end: orNull(seconds) };

// What a price says beyond its id is only shown or copied, so an odd one holds nothing up.
const price = z
  .object({
    active: z.boolean().nullish(),
    currency: orNull(z.string()),
    product: reference,
    recurring: z
      .object({ interval: z.enum(['day', 'week', 'month', 'year']), interval_count: quantity })
      .nullish(),
    tax_behavior: orNull(z.string()),
    unit_amount: orNull(money),
  })
  .nullable()
  .catch(null);

const subscription = z.object({
  id,
  status: z.string(),
  status_details: z
    .object({ paused: z.object({ transitioned_at: orNull(seconds) }).nullish() })
    .nullish(),
  customer: reference,
  created: seconds.nullish(),
  ...period,
  items: z.object({
    data: z.array(
      z.object({ id, price: z.unknown().optional(), plan: reference, quantity, ...period }),
    ),
  }),
  cancel_at: orNull(seconds),
  cancel_at_period_end: z.boolean().nullish(),
  cancellation_details: z.object({ reason: z.string().nullish() }).nullish(),
  collection_method: z.string().nullish(),
  ended_at: orNull(seconds),
  latest_invoice: reference,
  pause_collection: z.unknown().optional(),
  schedule: reference,
  trial_end: orNull(seconds),
  metadata,
});

const NON_PAYMENT = ['payment_failed', 'payment_disputed'];

export function readSubscription(object: object, seen: Pick<Snapshot, 'at' | 'rank'>): Snapshot {
  const read = parseInput(subscription, object);
  const items = read.items.data.map((item): SubscriptionItem => {
    const details = price.parse(item.price);
    const { unit_amount: unitAmount = null, recurring } = details ?? {};
    return {
      itemId: item.id,
      priceId: parseInput(reference, item.price) ?? item.plan,
      quantity: item.quantity,
      start: item.current_period_start ?? read.current_period_start,
      end: item.current_period_end ?? read.current_period_end,
      amount: unitAmount === null ? null : unitAmount * item.quantity,
      currency: details?.currency ?? null,
      every: recurring ? { unit: recurring.interval, count: recurring.interval_count } : null,
      // What Checkout makes for one sale is archived, and its product takes no new price.
      productId: details?.active ? details.product : null,
      taxBehavior: details?.tax_behavior ?? null,
    };
  });
  // With items of several lengths, "the period" is the one that ends first.
  const periodEnd = earliest(...items.map(({ end }) => end));
  const pausedAt = read.status_details?.paused?.transitioned_at ?? seen.at;
  return {
    ...seen,
    id: read.id,
    status: read.status,
    customerId: read.customer,
    createdAt: read.created ?? seen.at,
    items,
    // In flexible billing mode a scheduled cancellation shows only as cancel_at.
    cancelAt: read.cancel_at ?? (read.cancel_at_period_end ? (periodEnd ?? seen.at) : null),
    cancelsAtPeriodEnd: read.cancel_at_period_end ?? false,
    endedAt: read.ended_at,
    endKeepsPaidTime:
      !!read.ended_at &&
      (NON_PAYMENT.includes(read.cancellation_details?.reason ?? '') ||
        ((items.length > 1 || !!read.cancel_at_period_end) &&
          sameInstant(read.ended_at, periodEnd))),
    pausedAt: read.status === 'paused' ? pausedAt : null,
    collectionPaused: Boolean(read.pause_collection),
    scheduleId: read.schedule,
    latestInvoiceId: read.latest_invoice,
    byInvoice: read.collection_method === 'send_invoice',
    trialEnd: read.trial_end,
    metadata: read.metadata,
  };
}
