import type { Reading } from '../records/ledger.js';

export interface MailHealth {
  /** Messages that were given up on, by reason. */
  failed: { reason: string; count: number }[];
  /** Messages whose last try failed and that will be tried again. */
  retrying: number;
  /** Seconds from due to sent, of the planned messages that fell due in the last hour. */
  lateness: { quantile: number; seconds: number }[];
}

const QUANTILES = [0.5, 0.99];
const HOUR_MS = 3_600_000;

export async function readMailHealth({ db, now }: Reading): Promise<MailHealth> {
  const failed = await db.message.groupBy({
    by: ['reason'],
    where: { state: 'failed' },
    _count: true,
  });
  const retrying = await db.message.count({
    where: { state: 'scheduled', dueAt: { lte: now }, lastError: { not: null } },
  });
  const [row] = await db.$queryRaw<{ seconds: number[] | null }[]>`
    SELECT percentile_disc(${QUANTILES}::float8[])
           WITHIN GROUP (ORDER BY extract(epoch FROM finished_at - due_at)::float8) AS seconds
    FROM message
    WHERE planned AND state IN ('sent', 'captured') AND due_at > ${new Date(now.getTime() - HOUR_MS)}`;
  return {
    failed: failed.map(({ reason, _count }) => ({ reason: reason ?? 'unknown', count: _count })),
    retrying,
    lateness: QUANTILES.flatMap((quantile, index) => {
      const seconds = row?.seconds?.[index];
      return seconds === undefined ? [] : [{ quantile, seconds }];
    }),
  };
}
