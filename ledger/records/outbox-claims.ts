import type { TermSignal } from '../../domain/timeline/schedule.js';
import type { Ledger } from './ledger.js';
import { PRIORITY, type Topic } from './outbox.js';

export interface ClaimedRow {
  id: string;
  topic: Topic;
  subjectId: string;
  signal: TermSignal | null;
  revision: number | null;
  priority: number;
  /** This claim included. */
  attempts: number;
  secondsToDeadline: number;
}

const KINDS = {
  all: 'true',
  inbox: `priority = ${PRIORITY.inbox}`,
  workflows: `priority > ${PRIORITY.inbox}`,
  // With a margin, since a deadline comes from another machine's clock.
  pressing: `priority IN (${PRIORITY.urgent}, ${PRIORITY.normal})
    AND (priority = ${PRIORITY.urgent} OR deadline <= now() + interval '5 seconds')`,
};
export type RowKind = keyof typeof KINDS;

/**
 * Takes rows on a lease, so no lock is held while Temporal is called, and a relay that dies loses
 * nothing. A row that keeps failing waits longer each time, up to a minute, so one that is due
 * later than that was written before the clock was set back. Only an import holds its own back.
 */
export async function claimOutboxRows(
  { database }: Ledger,
  count: number,
  kind: RowKind = 'all',
): Promise<ClaimedRow[]> {
  const { rows } = await database.pool.query<ClaimedRow>({
    name: `claim-${kind}`,
    text: `WITH due AS MATERIALIZED (
             SELECT id FROM outbox WHERE ${KINDS[kind]}
               AND (available_at <= now() OR (available_at > now() + interval '2 minutes'
                 AND (attempts > 0 OR priority < ${PRIORITY.bulk})))
             ORDER BY priority, deadline, id LIMIT $1 FOR UPDATE SKIP LOCKED)
           UPDATE outbox
           SET attempts = attempts + 1,
               available_at = now() + least(attempts + 1, 12) * interval '5 seconds'
           FROM due WHERE outbox.id = due.id
           RETURNING outbox.id, topic, subject_id AS "subjectId", signal, revision, priority, attempts,
                     extract(epoch FROM deadline - now())::float8 AS "secondsToDeadline"`,
    values: [count],
  });
  return rows;
}

export async function removeOutboxRows({ database }: Ledger, rows: ClaimedRow[]): Promise<void> {
  await database.pool.query('DELETE FROM outbox WHERE id = ANY($1)', [rows.map(({ id }) => id)]);
}

export async function extendLeases({ database }: Ledger, rows: ClaimedRow[]): Promise<void> {
  await database.pool.query(
    `UPDATE outbox SET available_at = now() + interval '20 seconds' WHERE id = ANY($1)`,
    [rows.map(({ id }) => id)],
  );
}

/** For a row whose first try failed. The relay then starts its workflow, for a message after `waitMs`. */
export async function handToWorkflow(
  { database }: Ledger,
  { id }: ClaimedRow,
  waitMs = 0,
): Promise<void> {
  await database.pool.query(
    `WITH given AS (DELETE FROM outbox WHERE id = $1 RETURNING topic, subject_id)
     INSERT INTO outbox (topic, subject_id, priority, deadline)
     SELECT *, ${PRIORITY.urgent}, now() + $2 * interval '1 millisecond' FROM given`,
    [id, waitMs],
  );
}

/** Calls `wake` whenever a row is added, until the returned function is called or `lost` is. */
export async function listenToOutbox(
  { database }: Ledger,
  { wake, lost }: { wake: () => void; lost: () => void },
): Promise<() => void> {
  const client = await database.pool.connect();
  let open = true;
  const close = (): void => {
    if (open) client.release(true);
    open = false;
  };
  client.on('notification', wake).on('error', () => {
    close();
    lost();
  });
  await client.query('LISTEN outbox').catch((error: unknown) => {
    close();
    throw error;
  });
  return close;
}
