import type { Suppression } from '../../domain/messages/occasions.js';
import { isStopped } from '../../domain/terms/term.js';
import type { Message } from '../../prisma/database.js';
import { isStillTrue } from '../applications/letters.js';
import type { Change } from '../records/ledger.js';
import { isGone } from '../records/member.js';
import { openTerm } from '../records/membership.js';
import { EMAIL_CHANGED, FAILED_PAYMENT_KEY } from '../records/notices.js';
import { syncMessages } from '../records/planned-messages.js';
import { againstInvitation, INVITATION_KEY } from '../records/seat-letters.js';
import type { StoredTerm } from '../records/term.js';
import {
  envelopeOnRecord,
  isPastRepeating,
  TEST_KEY,
  withdrawMessage,
  type Envelope,
} from './envelope.js';
import { writeLetter, type Wording } from './write-letter.js';

export interface Prepared {
  /** Null when there is nothing to send: it has gone, moved or been suppressed. */
  envelope: Envelope | null;
  /** The revision that the message's term has now. */
  revision: number;
}

/** Decides, from the term as it stands now, whether a message still goes, and stores its wording. */
export async function prepareMessage(
  change: Change,
  id: string,
  {
    knownRevision,
    isIdempotent = true,
    ...wording
  }: Wording & { knownRevision?: number; isIdempotent?: boolean },
): Promise<Prepared> {
  const { db, now } = change;
  const head = await db.message.findUnique({
    where: { id },
    select: { termId: true, planned: true },
  });
  const opened = head?.termId ? await openTerm(change, head.termId) : null;
  const term = opened?.term ?? null;
  const nothing = { envelope: null, revision: term?.revision ?? 0 };
  // The workflow reads its schedule again and asks anew.
  if (knownRevision !== undefined && knownRevision < nothing.revision) return nothing;
  if (opened && head?.planned)
    await syncMessages(change, opened.term, opened.membership.recipients);

  const message = await db.message.findUnique({ where: { id }, include: { recipient: true } });
  if (message?.state !== 'scheduled' || (message.planned && message.dueAt > now)) return nothing;
  const { inDoubtSince, recipient } = message;
  const to = message.key === EMAIL_CHANGED || !recipient ? message.to : recipient.email;
  const asPlanned = opened?.membership.recipients.find(({ id }) => id === recipient?.id);
  // Someone who resigned and applies again wants an answer.
  const hasLeft = message.applicationId
    ? recipient && isGone(recipient)
    : (asPlanned?.hasLeft ?? recipient?.left);
  const reason = hasLeft
    ? 'left'
    : isPastRepeating(message, now, isIdempotent)
      ? 'no-longer-true'
      : await reasonAgainst(change, message, term);
  if (reason || !to) {
    await withdrawMessage(change, message, reason ?? 'no-email');
    return nothing;
  }

  if (inDoubtSince || message.key === TEST_KEY)
    return { ...nothing, envelope: await envelopeOnRecord(change, message) };
  const letter = await writeLetter(change, message, { ...wording, term });
  if (!letter) return nothing;
  await db.message.updateMany({
    where: { id, state: 'scheduled', inDoubtSince: null },
    data: { ...letter, to },
  });
  return { ...nothing, envelope: { ...letter, id, to, inDoubtAs: null } };
}

async function reasonAgainst(
  change: Change,
  message: Message,
  term: StoredTerm | null,
): Promise<Suppression | null> {
  const { db, now } = change;
  const { key } = message;
  if (key.startsWith(FAILED_PAYMENT_KEY)) {
    const stillFailed = await db.payment.count({
      where: { id: key.slice(FAILED_PAYMENT_KEY.length), status: 'failed' },
    });
    return stillFailed ? null : 'no-longer-true';
  }
  if (message.applicationId)
    return (await isStillTrue(change, message.applicationId, message.template))
      ? null
      : 'no-longer-true';
  if (message.planned || !term) return null;
  if (isStopped(term)) return 'cancelled';
  if (term.accessEndsAt && term.accessEndsAt <= now) return 'no-longer-true';
  return key.startsWith(INVITATION_KEY) ? againstInvitation(change, message) : null;
}
