import type { Metadata, Snapshot } from '../../domain/stripe/facts.js';
import { instructionsIn, type Instructions } from '../../domain/stripe/metadata.js';
import {
  hasEnded,
  isInGoodStanding,
  supersedes,
  type Billing,
  type Wish,
} from '../../domain/stripe/subscription.js';
import type { StripeSubscription } from '../../prisma/database.js';
import { takeTurn, type Change, type Reading } from '../ledger.js';
import { reopenEventsAbout } from './inbox.js';
import { subscribedItems } from './plans-of-prices.js';
import type { Caller } from '../../domain/permissions.js';
import { Refusal } from '../../domain/refusal.js';
import { findTerm } from '../terms/stored-term.js';

export interface OpenSubscription {
  row: StripeSubscription;
  instructions: Instructions;
  /** This news is the first to say that it has ended. */
  justEnded: boolean;
}

interface News {
  /** Oldest first. */
  snapshots: (Snapshot | null | undefined)[];
  /** Fills in keys that the subscription's own metadata lacks. */
  metadata: Metadata;
}

/** Takes the subscription's turn, and adds what has been heard to its record. */
export async function openSubscription(
  change: Change,
  id: string,
  news: News,
): Promise<OpenSubscription> {
  const { db } = change;
  await takeTurn(change, `subscription/${id}`);
  const before = await db.stripeSubscription.upsert({
    where: { id },
    create: { id, metadata: {} },
    update: {},
  });
  const known = before.metadata as Metadata;
  let row = before;
  let metadata = { ...ours(news.metadata), ...known };

  for (const snapshot of news.snapshots) {
    if (!snapshot) continue;
    const named = instructionsIn({ ...metadata, ...snapshot.metadata }).tenure_plan;
    const [item] = await subscribedItems(change, snapshot.items, named);
    if (item?.periodEnd && isInGoodStanding(snapshot)) {
      const { periodEnd, quantity, plan } = item;
      const sighting = {
        subscriptionId: id,
        periodEnd,
        at: snapshot.at,
        rank: snapshot.rank,
        planCode: plan.code,
        quantity,
        trial: false,
      };
      await db.stripeSighting.create({ data: sighting });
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

  // Wishes are left out: another subscription's news can make one without taking this turn.
  const wishes = { wish: undefined, wishesMade: undefined, wishesDone: undefined };
  row = await db.stripeSubscription.update({
    where: { id },
    data: { ...row, ...wishes, metadata },
  });
  if (metadata.tenure_plan && !known.tenure_plan) await reopenEventsAbout(change, id);
  return {
    row,
    instructions: instructionsIn(metadata),
    justEnded: !!row.endedAt && !before.endedAt,
  };
}

/** The subscription behind a term, if it has one. */
export async function subscriptionOf(
  { db }: Reading,
  term: { subscriptionId: string | null },
): Promise<{ payerId: string | null; running: boolean } | null> {
  const row =
    term.subscriptionId &&
    (await db.stripeSubscription.findUnique({ where: { id: term.subscriptionId } }));
  return row ? { payerId: row.payerId, running: !hasEnded(row) } : null;
}

/** Whatever charges a card again is for its owner, among members, to decide. */
export async function requirePayer(
  reading: Reading,
  termId: string,
  { memberId }: Caller,
): Promise<void> {
  const subscription = memberId && (await subscriptionOf(reading, await findTerm(reading, termId)));
  if (subscription && subscription.payerId !== memberId) {
    throw new Refusal(
      'forbidden',
      'not_the_payer',
      'Only the person who pays for this subscription can do that.',
    );
  }
}

export function billingOf(row: StripeSubscription): Billing {
  return { ...row, pendingWish: row.wishesDone < row.wishesMade ? (row.wish as Wish) : null };
}

function ours(metadata: Metadata): Metadata {
  return Object.fromEntries(
    Object.entries(metadata).filter(
      ([key]) => key.startsWith('tenure_') || key === 'keep_requests_unactivated',
    ),
  );
}
