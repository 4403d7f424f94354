import { planNamed } from '../../domain/config/config.js';
import type { Plan } from '../../domain/config/plan.js';
import { nameOfInterval } from '../../domain/stripe/checkout.js';
import type { Item, Metadata, Snapshot, SubscriptionItem } from '../../domain/stripe/facts.js';
import {
  learnItems,
  membershipItem,
  type KnownItems,
  type Listed,
} from '../../domain/stripe/items.js';
import { instructionsIn, type Instructions } from '../../domain/stripe/metadata.js';
import { planAfter } from '../../domain/stripe/periods.js';
import { isPaidUp, supersedes } from '../../domain/stripe/subscription.js';
import type { StripeObservation, StripeSubscription } from '../../prisma/database.js';
import { reopenEventsAbout } from '../records/inbox.js';
import { lockName, type Change, type Reading } from '../records/ledger.js';
import { withListed } from './plans-of-prices.js';

export interface OpenSubscription {
  row: StripeSubscription;
  instructions: Instructions;
  /** The plan that it has had or names, which a price that no plan lists keeps. */
  usual: Plan | undefined;
  /** This update is the first to say that it has ended. */
  justEnded: boolean;
  /** This update made its record. */
  isNew: boolean;
}

interface Update {
  /** Oldest first. */
  snapshots: (Snapshot | null | undefined)[];
  /** Fills in keys that the subscription's own metadata lacks. */
  metadata: Metadata;
}

type Heard = Partial<Omit<StripeSubscription, 'id' | 'metadata'>>;

const UNHEARD_OF = {
  ...{ status: null, seenAt: null, seenRank: 0, endedAt: null, endKeepsPaidTime: false },
  ...{ itemId: null, priceId: null, otherItems: [], metadata: {} },
};

/** Locks the subscription, and adds what has been heard to its record. */
export async function openSubscription(
  change: Change,
  id: string,
  update: Update,
): Promise<OpenSubscription> {
  const { db } = change;
  await lockName(change, `subscription/${id}`);
  const found = await db.stripeSubscription.findUnique({ where: { id } });
  const before = found ?? UNHEARD_OF;
  let last = found && (await lastObservation(change, id));
  const priced: Listed<Item>[] = [];
  const known = before.metadata as Metadata;
  let heard: Heard = {};
  let metadata = { ...ours(update.metadata), ...known };

  const save = (data: Heard): Promise<StripeSubscription> =>
    db.stripeSubscription.upsert({
      where: { id },
      create: { id, ...data, metadata },
      update: { ...data, metadata },
    });

  for (const snapshot of update.snapshots) {
    if (!snapshot) continue;
    const row = { ...before, ...heard };
    const usual = usualPlan(change, last, snapshot.metadata, metadata);
    const items = await withListed(change, snapshot.items);
    priced.push(...items);
    const item = membershipItem(items, row, usual);
    const plan = item?.listed ?? usual;
    if (item && plan) {
      // An observation needs the row. Otherwise it is written once, at the end.
      if (!found) await save({});
      await observe(change, snapshot, { ...item, plan });
      last = await lastObservation(change, id);
    }
    if (!supersedes(snapshot, row)) continue;
    heard = columnsOf(snapshot, item, row);
    metadata = { ...metadata, ...ours(snapshot.metadata) };
  }

  const row = await save(heard);
  const isNews = row.priceId !== before.priceId || row.itemId !== before.itemId;
  if (isNews || metadata.tenure_plan !== known.tenure_plan) await reopenEventsAbout(change, id);
  return {
    row,
    instructions: instructionsIn(metadata),
    usual:
      usualPlan(change, last, update.metadata, metadata) ??
      (await planOfPrice(change, row, priced)),
    justEnded: !!row.endedAt && !before.endedAt,
    isNew: !found,
  };
}

async function planOfPrice(
  reading: Reading,
  row: StripeSubscription,
  priced: Listed<Item>[],
): Promise<Plan | undefined> {
  if (!row.priceId) return undefined;
  const known = priced.find(({ priceId }) => priceId === row.priceId);
  return (known ?? (await withListed(reading, [{ ...row, quantity: 1 }]))[0])?.listed;
}

function columnsOf(
  snapshot: Snapshot,
  item: SubscriptionItem | undefined,
  row: KnownItems & Pick<StripeSubscription, 'endKeepsPaidTime'>,
): Heard {
  const { status, customerId, createdAt, cancelAt, endedAt, collectionPaused, trialEnd } = snapshot;
  const { amount = null, currency = null, every } = item ?? {};
  return {
    ...{ status, customerId, createdAt, cancelAt, endedAt, collectionPaused, trialEnd },
    ...learnItems(snapshot.items, item, row),
    amount: amount === null ? null : BigInt(amount),
    currency,
    every: every ? nameOfInterval(every) : null,
    byInvoice: snapshot.byInvoice,
    scheduled: snapshot.scheduleId !== null,
    endKeepsPaidTime: row.endKeepsPaidTime || snapshot.endKeepsPaidTime,
    seenAt: snapshot.at,
    seenRank: snapshot.rank,
  };
}

async function observe(
  change: Change,
  snapshot: Snapshot,
  { end, quantity, plan, listed }: Listed<SubscriptionItem> & { plan: Plan },
): Promise<void> {
  const { id: subscriptionId, at, rank, pausedAt, metadata } = snapshot;
  const periodEnd = end ?? pausedAt;
  if (!periodEnd || !(pausedAt ?? isPaidUp(snapshot))) return;
  await change.db.stripeObservation.create({
    data: {
      ...{ subscriptionId, periodEnd, at: pausedAt ?? at, rank, paused: !!pausedAt, trial: false },
      ...{ planCode: plan.code, assumed: !listed, named: planIn(change, metadata), quantity },
    },
  });
}

function lastObservation(
  { db }: Reading,
  subscriptionId: string,
): Promise<StripeObservation | null> {
  return db.stripeObservation.findFirst({
    where: { subscriptionId },
    orderBy: [{ at: 'desc' }, { rank: 'desc' }],
  });
}

/** `own` is the metadata of the object in hand, and `known` all that the record has. */
function usualPlan(
  reading: Reading,
  last: StripeObservation | null,
  own: Metadata,
  known: Metadata,
): Plan | undefined {
  const code = planAfter(last ?? undefined, planIn(reading, own)) ?? planIn(reading, known);
  return code ? planNamed(reading.config, code) : undefined;
}

/** The plan in `tenure_plan`, if there is such a plan. */
export function planIn({ config }: Reading, metadata: Metadata): string | null {
  return config.plans.find(({ code }) => code === metadata.tenure_plan?.trim())?.code ?? null;
}

function ours(metadata: Metadata): Metadata {
  return Object.fromEntries(
    Object.entries(metadata).filter(
      ([key]) => key.startsWith('tenure_') || key === 'keep_requests_unactivated',
    ),
  );
}
