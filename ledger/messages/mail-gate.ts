// The mail rate limit. It lives in PostgreSQL, so it holds across any number of workers.
import { Ledger, type Reading } from '../records/ledger.js';
import { NO_TROUBLE } from './record-outcome.js';

// Requests take unequal times to get out, and two that bunch up would be refused.
const MARGIN = 1.08;

// Each worker books one moment at most, so one that is further off means that the clock was set back.
const NEXT = `CASE WHEN next_at BETWEEN clock_timestamp() AND clock_timestamp() + (5 + 10 * $1::float8) * interval '1 second'
  THEN next_at ELSE clock_timestamp() END`;

/** Books the next free moment, and gives the milliseconds until it. */
export async function bookMailSlot({ database }: Ledger, perSecond: number): Promise<number> {
  const { rows } = await database.pool.query<{ wait: number }>(
    `UPDATE mail_gate SET next_at = ${NEXT} + $1 * interval '1 second'
     RETURNING (extract(epoch FROM next_at - clock_timestamp())::float8 - $1) * 1000 AS wait`,
    [MARGIN / perSecond],
  );
  return Math.max(rows[0]?.wait ?? 0, 0);
}

/** Takes the present moment if nobody has booked it, and gives null. Else the milliseconds until one may be free. */
export async function takeFreeMailSlot(
  { database }: Ledger,
  perSecond: number,
): Promise<number | null> {
  const { rows } = await database.pool.query<{ wait: number }>(
    `WITH taken AS (
       UPDATE mail_gate SET next_at = clock_timestamp() + $1 * interval '1 second'
       WHERE ${NEXT} <= clock_timestamp() RETURNING id)
     SELECT extract(epoch FROM next_at - clock_timestamp())::float8 * 1000 AS wait
     FROM mail_gate WHERE NOT EXISTS (SELECT FROM taken)`,
    [MARGIN / perSecond],
  );
  return rows[0] ? Math.max(Math.ceil(rows[0].wait), 1) : null;
}

export async function pauseMail({ database }: Ledger, seconds: number): Promise<void> {
  await database.pool.query(
    `UPDATE mail_gate SET next_at = greatest(next_at, clock_timestamp() + $1 * interval '1 second')`,
    [Math.min(seconds, 5)],
  );
}

/** A worker may start with a mended key, or with none. Then only mail that still waits can tell of trouble. */
export async function recordMailer(
  { db }: Reading,
  mailer: { dailyLimit?: number } | null,
): Promise<void> {
  const isWaiting =
    mailer &&
    (await db.message.findFirst({
      where: { state: 'scheduled', lastError: { not: null } },
      select: { id: true },
    }));
  await db.mailGate.updateMany({
    data: { dailyLimit: mailer?.dailyLimit ?? null, ...(!isWaiting && NO_TROUBLE) },
  });
}
