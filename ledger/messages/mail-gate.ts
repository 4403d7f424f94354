// The mail rate limit. It lives in PostgreSQL, so it holds across any number of workers.
import type { Ledger } from '../records/ledger.js';

/** Books the next free moment, and gives the milliseconds until it. */
export async function bookMailSlot({ database }: Ledger, perSecond: number): Promise<number> {
  const { rows } = await database.pool.query<{ wait: number }>(
    `UPDATE mail_gate SET next_at = greatest(next_at, clock_timestamp()) + $1 * interval '1 second'
     RETURNING (extract(epoch FROM next_at - clock_timestamp())::float8 - $1) * 1000 AS wait`,
    [1 / perSecond],
  );
  return Math.max(rows[0]?.wait ?? 0, 0);
}

/** Takes the present moment if nobody has booked it. Those who book always go first. */
export async function takeFreeMailSlot({ database }: Ledger, perSecond: number): Promise<boolean> {
  const { rowCount } = await database.pool.query(
    `UPDATE mail_gate SET next_at = clock_timestamp() + $1 * interval '1 second'
     WHERE next_at <= clock_timestamp()`,
    [1 / perSecond],
  );
  return rowCount === 1;
}
