import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from '../../prisma/database.js';

/** True once a restore has put another database in this one's place. False when told to stop. */
export async function untilRestored({ pool }: Database, signal: AbortSignal): Promise<boolean> {
  let first: number | undefined;
  while (!signal.aborted) {
    const answer = await pool
      .query<{ oid: number }>('SELECT oid FROM pg_database WHERE datname = current_database()')
      .catch(() => undefined);
    const now = answer?.rows[0]?.oid ?? first;
    if (now !== (first ??= now)) return true;
    await sleep(1000, null, { signal }).catch(() => undefined);
  }
  return false;
}
