// A message that has its wording, and what is done with one that may have gone.
import type { Letter } from '../../domain/messages/render.js';
import { requestKeyOf } from '../../domain/messages/request.js';
import type { Message } from '../../prisma/database.js';
import type { Change } from '../records/ledger.js';
import { withdrawal } from '../records/message-withdrawal.js';

export type { Message };

export interface Envelope extends Letter {
  id: string;
  to: string;
  /** Set when an earlier try may have reached the provider: the key of its request. */
  inDoubtAs: string | null;
}

// Resend forgets an idempotency key after 24 hours; past that, another try could be a second copy.
const MAX_DOUBT_MS = 23 * 3_600_000;

/** A letter that staff send themselves, which has its wording from the start. */
export const TEST_KEY = 'test';

export function storedEnvelope(message: Message): Envelope | null {
  const { id, to, subject, text, html, optOutUrl, inDoubtSince, requestKey } = message;
  if (to === null || subject === null || text === null || html === null) return null;
  return { id, to, subject, text, html, optOutUrl, inDoubtAs: inDoubtSince && requestKey };
}

/** Null if an erasure has taken its wording, which ends it. */
export async function envelopeOnRecord(change: Change, message: Message): Promise<Envelope | null> {
  const envelope = storedEnvelope(message);
  if (!envelope) await withdrawMessage(change, message, 'no-longer-true');
  if (!envelope || !message.inDoubtSince || message.requestKey) return envelope;
  // Release 0.1 left it in doubt.
  const requestKey = requestKeyOf([{ ...envelope, resends: 0 }]);
  await change.db.message.update({ where: { id: message.id }, data: { requestKey } });
  return { ...envelope, inDoubtAs: requestKey };
}

/** Whether another try could be a second copy. */
export function isPastRepeating(
  { inDoubtSince }: Message,
  now: Date,
  isIdempotent: boolean,
): boolean {
  return !!inDoubtSince && (!isIdempotent || +now - +inDoubtSince > MAX_DOUBT_MS);
}

export async function withdrawMessage(
  { db, now }: Change,
  message: Message,
  reason: string,
): Promise<void> {
  // It may have been handed over, or answered for, since it was read.
  const where = { id: message.id, state: 'scheduled', inDoubtSince: message.inDoubtSince };
  await db.message.updateMany({ where, data: withdrawal(message, reason, now) });
}
