// The ledger's side of telling Stripe to stop or resume a subscription.
import { randomUUID } from 'node:crypto';
import { OWN_EVENTS, type Snapshot } from '../../domain/stripe/facts.js';
import type { BillingRequest } from '../../domain/stripe/subscription.js';
import { lockName, type Change, type Reading } from '../records/ledger.js';
import { applySubscriptionUpdate } from './apply-subscription-update.js';
import { queueOwnEvent } from '../records/inbox.js';

export interface PendingRequest {
  subscriptionId: string;
  request: BillingRequest;
  number: number;
  paidThrough: Date | null;
  seenAt: Date;
}

/** The latest request, whichever event asks: requests must not overtake one another. */
export async function pendingRequest(
  { db }: Reading,
  subscriptionId: string,
): Promise<PendingRequest | null> {
  const row = await db.stripeSubscription.findUniqueOrThrow({ where: { id: subscriptionId } });
  if (row.requestsDone >= row.requestsMade) return null;
  const { _max } = await db.term.aggregate({
    where: { subscriptionId },
    _max: { billedUntil: true, endsAt: true },
  });
  return {
    subscriptionId,
    request: row.request as BillingRequest,
    number: row.requestsMade,
    seenAt: row.seenAt ?? new Date(0),
    paidThrough: _max.billedUntil ?? _max.endsAt,
  };
}

export async function confirmRequest(
  change: Change,
  { subscriptionId: id, number }: PendingRequest,
  result: Snapshot,
): Promise<void> {
  await lockName(change, `subscription/${id}`);
  const { requestsMade } = await change.db.stripeSubscription.findUniqueOrThrow({ where: { id } });
  // A newer request may have reached Stripe before this one did, so it is made again.
  await change.db.stripeSubscription.update({ where: { id }, data: { requestsDone: number } });
  if (requestsMade > number)
    await queueOwnEvent(change, {
      id: `wish_${randomUUID()}`,
      type: OWN_EVENTS.request,
      subscriptionId: id,
    });
  await applyReread(change, result);
}

/** For a request that staff have dismissed: the terms go back to what Stripe last said. */
export async function abandonRequest(change: Change, id: string): Promise<void> {
  await lockName(change, `subscription/${id}`);
  await change.db
    .$executeRaw`UPDATE stripe_subscription SET wish = 'abandoned', wishes_done = wishes_made WHERE id = ${id}`;
  await applySubscriptionUpdate(
    change,
    { kind: 'subscription', subscriptionId: id, snapshot: null, sessionMetadata: {} },
    {},
  );
}

export async function applyReread(change: Change, snapshot: Snapshot): Promise<void> {
  await applySubscriptionUpdate(
    change,
    { kind: 'subscription', subscriptionId: snapshot.id, snapshot, sessionMetadata: {} },
    {},
  );
}
