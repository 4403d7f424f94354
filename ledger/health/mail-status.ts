// Why mail is not going out, for the dashboard, the sign-in page and `tenure doctor`.
import type { Trouble } from '../../domain/messages/outcome.js';
import type { MailGate } from '../../prisma/database.js';
import { HELD, roomFor } from '../messages/daily-limit.js';
import type { Reading } from '../records/ledger.js';

export interface MailStatus {
  trouble: { kind: Trouble; error: string } | null;
  /** In words, when the daily limit holds messages back. */
  held: string | null;
  /** In the past week, other than by bouncing. */
  failed: number;
}

const HOUR_MS = 3_600_000;

function troubleIn({ trouble, error, troubleAt }: MailGate, now: Date): MailStatus['trouble'] {
  // A bad key or sender stays bad. Anything else that still lasted would have been met again by now.
  const isOld = trouble !== 'key' && trouble !== 'sender' && +now - Number(troubleAt) > 2 * HOUR_MS;
  return trouble && !isOld ? { kind: trouble as Trouble, error: error ?? '' } : null;
}

export async function readMailStatus({ db, now }: Reading): Promise<MailStatus> {
  const gate = await db.mailGate.findFirstOrThrow();
  const waiting = await db.message.count({
    where: { state: 'scheduled', dueAt: { lte: now }, lastError: HELD },
  });
  const failed = await db.message.count({
    where: {
      state: 'failed',
      reason: { not: 'bounced' },
      finishedAt: { gt: new Date(+now - 168 * HOUR_MS) },
    },
  });
  const limit = gate.dailyLimit?.toLocaleString('en');
  return {
    trouble: troubleIn(gate, now),
    held:
      waiting > 0 && limit
        ? `Mail is held by the limit of ${limit} messages a day, of which a fifth is kept for sign-in links and receipts.`
        : null,
    failed,
  };
}

/** Whether a link that is asked for now is unlikely to come in time. */
export async function isSignInHeld(reading: Reading): Promise<boolean> {
  const gate = await reading.db.mailGate.findFirstOrThrow();
  return (
    !!troubleIn(gate, reading.now) ||
    (!!gate.dailyLimit && (await roomFor(reading, 'sign-in', gate.dailyLimit)) === 0)
  );
}
