// What should have happened by now and has not: for the dashboard, `/metrics` and `tenure doctor`.
import { HELD } from '../messages/daily-limit.js';
import type { Reading } from '../records/ledger.js';
import { PRIORITY } from '../records/outbox.js';

export interface Queue {
  count: number;
  /** How long the oldest has waited. Zero when nothing waits. */
  oldestSeconds: number;
}

export interface Backlog {
  /** Stripe events that are stored and not yet applied. */
  inbox: Queue;
  /** Changes that Temporal has not heard of yet. */
  outbox: Queue;
  /** Terms whose start, end or cutoff has passed without their workflow recording it. */
  overdueTerms: Queue;
  /** Messages that are due and have not gone. */
  overdueMail: Queue;
}

/** A timer that is later than this is overdue; one that is less late is only on its way. */
export const OVERDUE_AFTER_SECONDS = 60;

// When the recorded state stops being true. The index `term_next_change` has the same expression.
const NEXT_CHANGE = `least(stops_at, CASE recorded_state
  WHEN 'pending' THEN starts_at WHEN 'active' THEN ends_at ELSE cutoff_at END)`;

const LATE_TERM = `recorded_state IN ('pending', 'active', 'expiring') AND ${NEXT_CHANGE} < $1`;
// An announcement takes its time, and the daily limit holds mail back on purpose.
const LATE_MESSAGE = `state = 'scheduled' AND due_at < $1 AND announcement_id IS NULL
  AND last_error IS DISTINCT FROM '${HELD}'`;

// Work in bulk is paced on purpose, and what follows a sale yields, so neither is late before its deadline.
const WAITING_SINCE = `CASE WHEN priority = ${PRIORITY.bulk} OR deadline < created_at + interval '3 minutes'
  THEN greatest(created_at, deadline) ELSE created_at END`;
const YIELDING = `SELECT subject_id FROM outbox
  WHERE priority = ${PRIORITY.normal} AND topic = 'message' AND deadline > $1`;

const STATEMENT = `
  SELECT 'inbox' AS name, count(*)::int, min(received_at) AS since
  FROM stripe_event WHERE state = 'received'
  UNION ALL
  SELECT 'outbox', count(*)::int, min(${WAITING_SINCE}) FROM outbox
  UNION ALL
  SELECT 'overdueTerms', count(*)::int, min(${NEXT_CHANGE})
  FROM term WHERE ${LATE_TERM}
  UNION ALL
  SELECT 'overdueMail', count(*)::int, min(due_at)
  FROM message WHERE ${LATE_MESSAGE} AND id::text NOT IN (${YIELDING})`;

export async function readBacklog({ db, now }: Reading): Promise<Backlog> {
  const rows = await db.$queryRawUnsafe<{ name: string; count: number; since: Date | null }[]>(
    STATEMENT,
    overdueBefore(now),
  );
  const queue = (name: keyof Backlog): Queue => {
    const { count = 0, since } = rows.find((row) => row.name === name) ?? {};
    const waited = since ? (now.getTime() - since.getTime()) / 1000 : 0;
    return { count, oldestSeconds: Math.max(waited, 0) };
  };
  return {
    inbox: queue('inbox'),
    outbox: queue('outbox'),
    overdueTerms: queue('overdueTerms'),
    overdueMail: queue('overdueMail'),
  };
}

/** Those of the terms that have an overdue change of state or planned message. */
export async function overdueAmong({ db, now }: Reading, termIds: string[]): Promise<Set<string>> {
  const rows = await db.$queryRawUnsafe<{ id: string }[]>(
    `SELECT id FROM term WHERE id = ANY($2::uuid[]) AND ${LATE_TERM}
     UNION SELECT term_id FROM message WHERE term_id = ANY($2::uuid[]) AND planned
       AND state = 'scheduled' AND due_at < $1`,
    overdueBefore(now),
    termIds,
  );
  return new Set(rows.map(({ id }) => id));
}

function overdueBefore(now: Date): Date {
  return new Date(now.getTime() - OVERDUE_AFTER_SECONDS * 1000);
}
