// The limit counts the last 24 hours, which keeps within a provider's day wherever that begins.
import { shareOfLimit, type Lane } from '../../domain/messages/outcome.js';
import { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';

export const HELD = 'Held by MAIL_DAILY_LIMIT';

const DAY_MS = 86_400_000;

const lastDay = (now: Date): Prisma.MessageWhereInput => ({
  handedAt: { gt: new Date(+now - DAY_MS) },
});

/** How many more messages of a lane may go now. */
export async function roomFor({ db, now }: Reading, lane: Lane, limit: number): Promise<number> {
  const used = await db.message.count({ where: lastDay(now) });
  // An announcement would otherwise hold up tomorrow's reminders.
  const kept =
    lane === 'announcement'
      ? await db.message.count({
          where: {
            state: 'scheduled',
            planned: true,
            handedAt: null,
            dueAt: { lt: new Date(+now + DAY_MS) },
          },
        })
      : 0;
  return Math.max(shareOfLimit(limit, lane) - used - kept, 0);
}

/** When to look again. Within the hour, since the limit may have been raised. */
export async function secondsUntilRoom({ db, now }: Reading): Promise<number> {
  const { _min } = await db.message.aggregate({ where: lastDay(now), _min: { handedAt: true } });
  const seconds = _min.handedAt ? (+_min.handedAt + DAY_MS - +now) / 1000 : Infinity;
  return Math.min(Math.max(Math.ceil(seconds), 60), 3600);
}
