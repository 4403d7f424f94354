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
}

/**
 * Takes rows on a lease, so no lock is held while Temporal is called, and a relay that dies loses
 * nothing. A row that keeps failing waits longer each time, up to a minute, so one that is due
 * later than that was written before the clock was set back. Only an import holds its own back.
 */
export async function claimOutboxRows(
  { database }: Ledger,
  count: number,
  lowest: number = PRIORITY.bulk,
): Promise<ClaimedRow[]> {
  const { rows } = await database.pool.query<ClaimedRow>({
    name: 'claim-posts',
    text: `WITH due AS MATERIALIZED (
             SELECT id FROM outbox WHERE priority <= $2
               AND (available_at <= now() OR (available_at > now() + interval '2 minutes'
                 AND (attempts > 0 OR priority < ${PRIORITY.bulk})))
             ORDER BY priority, deadline, id LIMIT $1 FOR UPDATE SKIP LOCKED)
           UPDATE outbox
           SET attempts = attempts + 1,
               available_at = now() + least(attempts + 1, 12) * interval '5 seconds'
           FROM due WHERE outbox.id = due.id
           RETURNING outbox.id, topic, subject_id AS "subjectId", signal, revision, priority`,
    values: [count, lowest],
  });
  return rows;
}

export async function removeOutboxRows({ database }: Ledger, rows: ClaimedRow[]): Promise<void> {
  await database.pool.query('DELETE FROM outbox WHERE id = ANY($1)', [rows.map(({ id }) => id)]);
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
