// The ledger's side of telling Stripe to stop or resume a subscription.
import { randomUUID } from 'node:crypto';
import { OWN_EVENTS, type Snapshot } from '../../domain/stripe/facts.js';
import type { Wish } from '../../domain/stripe/subscription.js';
import { takeTurn, type Change, type Reading } from '../ledger.js';
import { applySubscriptionNews } from './apply-subscription-news.js';
import { postOwnEvent } from './inbox.js';

export interface PendingWish {
  subscriptionId: string;
  wish: Wish;
  number: number;
  paidThrough: Date | null;
  seenAt: Date;
}

/** The latest wish, whichever event asks: wishes must not overtake one another. */
export async function pendingWish(
  { db }: Reading,
  subscriptionId: string,
): Promise<PendingWish | null> {
  const row = await db.stripeSubscription.findUniqueOrThrow({ where: { id: subscriptionId } });
  if (row.wishesDone >= row.wishesMade) return null;
  const { _max } = await db.term.aggregate({
    where: { subscriptionId },
    _max: { billedUntil: true, endsAt: true },
  });
  return {
    subscriptionId,
    wish: row.wish as Wish,
    number: row.wishesMade,
    seenAt: row.seenAt ?? new Date(0),
    paidThrough: _max.billedUntil ?? _max.endsAt,
  };
}

export async function confirmWish(
  change: Change,
  { subscriptionId: id, number }: PendingWish,
  result: Snapshot,
): Promise<void> {
  await takeTurn(change, `subscription/${id}`);
  const { wishesMade } = await change.db.stripeSubscription.findUniqueOrThrow({ where: { id } });
  // A newer wish may have reached Stripe before this one did, so it is made again.
  await change.db.stripeSubscription.update({ where: { id }, data: { wishesDone: number } });
  if (wishesMade > number)
    await postOwnEvent(change, {
      id: `wish_${randomUUID()}`,
      type: OWN_EVENTS.wish,
      subscriptionId: id,
    });
  await applyReread(change, result);
}

/** For a wish that staff have dismissed: the terms go back to what Stripe last said. */
export async function abandonWish(change: Change, id: string): Promise<void> {
  await takeTurn(change, `subscription/${id}`);
  await change.db
    .$executeRaw`UPDATE stripe_subscription SET wish = 'abandoned', wishes_done = wishes_made WHERE id = ${id}`;
  await applySubscriptionNews(
    change,
    { kind: 'subscription', subscriptionId: id, snapshot: null, sessionMetadata: {} },
    {},
  );
}

export async function applyReread(change: Change, snapshot: Snapshot): Promise<void> {
  await applySubscriptionNews(
    change,
    { kind: 'subscription', subscriptionId: snapshot.id, snapshot, sessionMetadata: {} },
    {},
  );
}
