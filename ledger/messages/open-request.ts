// The whole of a request is stored before its first try, so that a repeat is the same.
import type { Lane } from '../../domain/messages/outcome.js';
import { requestKeyOf, type Mail, type MailRequest } from '../../domain/messages/request.js';
import type { Message } from '../../prisma/database.js';
import { lockName, type Change, type Reading } from '../records/ledger.js';
import { HELD, roomFor } from './daily-limit.js';
import { storedEnvelope } from './envelope.js';

export interface Sending {
  lane: Lane;
  from: string;
  dailyLimit?: number;
}

/**
 * Puts those of the messages that are still to go into one request. This is the last look at them:
 * a renewal that has committed by now has withdrawn its reminders.
 */
export async function openRequest(
  change: Change,
  ids: string[],
  { lane, from, dailyLimit }: Sending,
): Promise<{ request: MailRequest | null; held: string[] }> {
  const { db, now, config } = change;
  if (dailyLimit) await lockName(change, 'daily-limit');
  const room = dailyLimit ? await roomFor(change, lane, dailyLimit) : ids.length;
  // One that is being changed is left to whoever looks again.
  const rows = await db.$queryRaw<(Omit<Mail, 'from' | 'replyTo'> & { resends: number })[]>`
    SELECT id, to_address AS to, subject, text, html, opt_out_url AS "optOutUrl", resends FROM message
    WHERE id = ANY(${ids}::uuid[]) AND state = 'scheduled' AND in_doubt_since IS NULL
      AND (due_at <= ${now} OR NOT planned) AND to_address IS NOT NULL AND html IS NOT NULL
    ORDER BY number FOR NO KEY UPDATE SKIP LOCKED`;
  const [going, held] = [rows.slice(0, room), rows.slice(room).map(({ id }) => id)];
  if (held.length > 0)
    await db.message.updateMany({ where: { id: { in: held } }, data: { lastError: HELD } });
  if (going.length === 0) return { request: null, held };

  const [key, replyTo = null] = [requestKeyOf(going), config.organisation.replyTo];
  await db.message.updateMany({
    where: { id: { in: going.map(({ id }) => id) } },
    data: { requestKey: key, sender: from, replyTo, inDoubtSince: now, handedAt: now },
  });
  return {
    request: { key, isRepeat: false, mails: going.map((mail) => ({ ...mail, from, replyTo })) },
    held,
  };
}

/** The messages of a request that got no answer, and that are still to go. */
export function inDoubtOf({ db }: Reading, requestKey: string): Promise<Message[]> {
  return db.message.findMany({
    where: { requestKey, state: 'scheduled' },
    orderBy: { number: 'asc' },
  });
}

/**
 * The request again, less what must no longer go. It keeps its key: if the provider has the first
 * try it refuses a shorter one, and if not, the shorter one is all that goes.
 */
export async function repeatRequest(
  reading: Reading,
  key: string,
  from: string,
): Promise<MailRequest | null> {
  const mails = (await inDoubtOf(reading, key)).flatMap((message) => {
    const envelope = storedEnvelope(message);
    if (!envelope || (message.planned && message.dueAt > reading.now)) return [];
    // Release 0.1 stored neither.
    const { sender, replyTo } = message.sender
      ? message
      : { sender: from, replyTo: reading.config.organisation.replyTo };
    return { ...envelope, from: sender ?? from, replyTo: replyTo ?? null };
  });
  return mails.length > 0 ? { key, mails, isRepeat: true } : null;
}
