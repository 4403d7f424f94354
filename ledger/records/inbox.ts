import { randomUUID } from 'node:crypto';
import { OWN_EVENTS, type ReceivedEvent } from '../../domain/stripe/facts.js';
import type { Prisma, StripeEvent } from '../../prisma/database.js';
import type { Change, Ledger, Reading } from './ledger.js';
import { enqueue, PRIORITY, type OutboxRow } from './outbox.js';
import { shared } from './shared-calls.js';

export const EVENT_STATES = ['received', 'applied', 'ignored', 'attention', 'dismissed'] as const;
export type EventState = (typeof EVENT_STATES)[number];

/** What became of an event. */
export interface EventOutcome {
  state: Exclude<EventState, 'received'>;
  code?: string;
  reason?: string;
  subject?: string;
  sessionId?: string;
}

/** Stores the events that are new, and gives their number. Each that may matter gets an outbox row. */
export async function storeEvents(
  { database }: Ledger,
  events: ReceivedEvent[],
  priority: keyof typeof PRIORITY = 'inbox',
  deadline?: Date,
): Promise<number> {
  if (events.length === 0) return 0;
  // A parameter for each body: in an array, every quotation mark would be escaped and unescaped.
  const rows = events.map((_, at) => `(${[3, 4, 5, 6].map((n) => `$${4 * at + n}`).join(', ')})`);
  // In one order, so that two statements with the same events cannot deadlock.
  const sorted = events.toSorted((a, b) => (a.id < b.id ? -1 : 1));
  const {
    rows: [stored],
  } = await database.pool.query<{ count: number }>({
    name: `store-events-${events.length}`,
    text: `WITH stored AS (
             INSERT INTO stripe_event (id, type, body, reason, state, settled_at)
             SELECT *, CASE WHEN reason IS NULL THEN 'received' ELSE 'ignored' END,
                    CASE WHEN reason IS NOT NULL THEN now() END
             FROM (VALUES ${rows.join(', ')}) given (id, type, body, reason)
             ON CONFLICT (id) DO NOTHING RETURNING id, state),
           queued AS (
             INSERT INTO outbox (topic, subject_id, priority, deadline)
             SELECT 'stripe-event', id, $1, coalesce($2, now()) FROM stored WHERE state = 'received')
           SELECT count(*)::int FROM stored`,
    values: [
      PRIORITY[priority],
      deadline,
      ...sorted.flatMap(({ id, type, body, ignoredAs }) => [id, type, body, ignoredAs]),
    ],
  });
  return stored?.count ?? 0;
}

/** The deadline for old events, of which there may be thousands. */
export function behindNewEvents(): Date {
  return new Date(Date.now() + 86_400_000);
}

/** For a webhook. It settles only after the commit. */
export const storeEvent = shared(storeEvents);

/** A request of our own about a subscription or customer. It commits with the change that calls for it. */
export async function queueOwnEvent(
  change: Change,
  kind: keyof typeof OWN_EVENTS,
  subject: string,
  priority: keyof typeof PRIORITY = 'urgent',
): Promise<void> {
  const id = `request_${randomUUID()}`;
  const data = { id, type: OWN_EVENTS[kind], body: '{}', subject };
  await change.db.stripeEvent.create({ data });
  await enqueue(change, { topic: 'stripe-event', subjectId: id, priority });
}

export interface WaitingEvent extends Pick<StripeEvent, 'id' | 'type' | 'body' | 'subject'> {
  /** The installation has had a live event before. */
  afterLive: boolean;
}

/** Those of the events that are not yet settled. */
export function waitingEvents({ db }: Reading, ids: string[]): Promise<WaitingEvent[]> {
  return db.$queryRaw`
    SELECT id, type, body, subject, (SELECT live FROM stripe_account) AS "afterLive"
    FROM stripe_event WHERE id = ANY(${ids}) AND state = 'received'`;
}

export async function settleEvent(
  { db, now }: Change,
  id: string,
  outcome: EventOutcome,
): Promise<void> {
  const { state, code = null, reason = null, subject, sessionId } = outcome;
  await db.stripeEvent.updateMany({
    where: { id, state: 'received' },
    data: { state, code, reason, subject, sessionId, settledAt: now },
  });
}

/** Sends settled events through the inbox again, and gives their number. Applying one twice is safe. */
export async function reopenEvents(
  change: Change,
  where: Prisma.StripeEventWhereInput,
  deadline?: Date,
): Promise<number> {
  const events = await change.db.stripeEvent.updateManyAndReturn({
    where,
    data: { state: 'received', settledAt: null },
    select: { id: true, type: true },
  });
  // A request to Stripe must not run twice at once, which a slow first try could lead to.
  const own: string[] = Object.values(OWN_EVENTS);
  await enqueue(
    change,
    ...events.map(({ id, type }): OutboxRow => ({
      topic: 'stripe-event',
      subjectId: id,
      priority: own.includes(type) ? 'urgent' : 'inbox',
      deadline,
    })),
  );
  return events.length;
}

/** Events that came before the one that explains them get another go. */
export async function reopenEventsAbout(change: Change, subject: string): Promise<void> {
  await reopenEvents(change, { subject, state: { in: ['ignored', 'attention'] } });
}

/** Why a one-off was ignored, when what it sold was not looked up. */
export const NO_LISTED_PRICE = 'It names no plan and sold no listed price';

/** Money that was not for a plan may be, now that these prices are listed. */
export async function reopenEventsFor(change: Change, prices: string[]): Promise<void> {
  if (prices.length === 0) return;
  const naming = (column: 'body' | 'reason'): object[] =>
    prices.map((price) => ({ [column]: { contains: price } }));
  const where = {
    state: { in: ['ignored', 'attention'] },
    OR: [
      { type: { in: ['invoice.paid', OWN_EVENTS.adopt] }, OR: naming('body') },
      { type: { startsWith: 'checkout.' }, OR: [{ reason: NO_LISTED_PRICE }, ...naming('reason')] },
    ],
  };
  await reopenEvents(change, where, behindNewEvents());
}

export function ignored(reason: string): EventOutcome {
  return { state: 'ignored', reason };
}

export const APPLIED: EventOutcome = { state: 'applied' };
