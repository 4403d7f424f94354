import type { Metadata, Snapshot } from '../../domain/stripe/facts.js';
import { instructionsIn, type Instructions } from '../../domain/stripe/metadata.js';
import { isPaidUp, supersedes } from '../../domain/stripe/subscription.js';
import type { StripeSubscription } from '../../prisma/database.js';
import { reopenEventsAbout } from '../records/inbox.js';
import { lockName, type Change } from '../records/ledger.js';
import { subscribedItems } from './plans-of-prices.js';

export interface OpenSubscription {
  row: StripeSubscription;
  instructions: Instructions;
  /** This update is the first to say that it has ended. */
  justEnded: boolean;
}

interface Update {
  /** Oldest first. */
  snapshots: (Snapshot | null | undefined)[];
  /** Fills in keys that the subscription's own metadata lacks. */
  metadata: Metadata;
}

/** Locks the subscription, and adds what has been heard to its record. */
export async function openSubscription(
  change: Change,
  id: string,
  update: Update,
): Promise<OpenSubscription> {
  const { db } = change;
  await lockName(change, `subscription/${id}`);
  const before = await db.stripeSubscription.upsert({
    where: { id },
    create: { id, metadata: {} },
    update: {},
  });
  const known = before.metadata as Metadata;
  let row = before;
  let metadata = { ...ours(update.metadata), ...known };

  for (const snapshot of update.snapshots) {
    if (!snapshot) continue;
    const named = instructionsIn({ ...metadata, ...snapshot.metadata }).tenure_plan;
    const [item] = await subscribedItems(change, snapshot.items, named);
    if (item?.periodEnd && isPaidUp(snapshot)) {
      const { periodEnd, quantity, plan } = item;
      const observation = {
        subscriptionId: id,
        periodEnd,
        at: snapshot.at,
        rank: snapshot.rank,
        planCode: plan.code,
        quantity,
        trial: false,
      };
      await db.stripeObservation.create({ data: observation });
    }
    if (!supersedes(snapshot, row)) continue;
    const {
      status,
      customerId,
      createdAt,
      cancelAt,
      endedAt,
      endedForNonPayment,
      collectionPaused,
      trialEnd,
    } = snapshot;
    const seen = { seenAt: snapshot.at, seenRank: snapshot.rank, itemId: item?.id ?? null };
    row = {
      ...row,
      ...seen,
      status,
      customerId,
      createdAt,
      cancelAt,
      endedAt,
      endedForNonPayment,
      collectionPaused,
      trialEnd,
    };
    metadata = { ...metadata, ...ours(snapshot.metadata) };
  }

  // Requests are left out: another subscription's update can make one without taking this lock.
  const requests = { request: undefined, requestsMade: undefined, requestsDone: undefined };
  row = await db.stripeSubscription.update({
    where: { id },
    data: { ...row, ...requests, metadata },
  });
  if (metadata.tenure_plan && !known.tenure_plan) await reopenEventsAbout(change, id);
  return {
    row,
    instructions: instructionsIn(metadata),
    justEnded: !!row.endedAt && !before.endedAt,
  };
}

function ours(metadata: Metadata): Metadata {
  return Object.fromEntries(
    Object.entries(metadata).filter(
      ([key]) => key.startsWith('tenure_') || key === 'keep_requests_unactivated',
    ),
  );
}
