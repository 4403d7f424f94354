import type { Message } from '../../prisma/database.js';
/** How a message that must not go out is recorded. One that may have gone is not "suppressed". */
export function withdrawal(
  message: Pick<Message, 'inDoubtSince'>,
  reason: string | null,
  now: Date,
): Pick<Message, 'state' | 'reason' | 'finishedAt'> {
  if (!message.inDoubtSince) return { state: 'suppressed', reason, finishedAt: null };
  return { state: 'failed', reason: 'unconfirmed', finishedAt: now };
}
