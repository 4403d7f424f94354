import type { Suppression } from '../../domain/messages/occasions.js';
import type { Letter } from '../../domain/messages/render.js';
import { isStopped } from '../../domain/terms/term.js';
import type { Message } from '../../prisma/database.js';
import { isStillTrue } from '../applications/letters.js';
import type { Change } from '../records/ledger.js';
import { isGone } from '../records/member.js';
import { openTerm } from '../records/membership.js';
import { withdrawal } from '../records/message-withdrawal.js';
import { EMAIL_CHANGED, FAILED_PAYMENT_KEY } from '../records/notices.js';
import { syncMessages } from '../records/planned-messages.js';
import { againstInvitation, INVITATION_KEY } from '../records/seat-letters.js';
import type { StoredTerm } from '../records/term.js';
import { writeLetter, type Wording } from './write-letter.js';

export interface Envelope extends Letter {
  id: string;
  to: string;
  /** An earlier try may have reached the provider. */
  repeat: boolean;
}

export interface Prepared {
  /** Null when there is nothing to send: it has gone, moved or been suppressed. */
  envelope: Envelope | null;
  /** The revision that the message's term has now. */
  revision: number;
}

// Resend forgets an idempotency key after 24 hours; past that, another try could be a second copy.
const MAX_DOUBT_MS = 23 * 3_600_000;

/** Decides, from the term as it stands now, whether a message still goes, and stores its wording. */
export async function prepareMessage(
  change: Change,
  id: string,
  { knownRevision, ...wording }: Wording & { knownRevision?: number },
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
  if (message?.state !== 'scheduled' || message.dueAt > now) return nothing;
  const { inDoubtSince, recipient } = message;
  const to = message.key === EMAIL_CHANGED || !recipient ? message.to : recipient.email;
  const asPlanned = opened?.membership.recipients.find(({ id }) => id === recipient?.id);
  // Someone who resigned and applies again wants an answer.
  const hasLeft = message.applicationId
    ? recipient && isGone(recipient)
    : (asPlanned?.hasLeft ?? recipient?.left);
  const reason = hasLeft ? 'left' : await reasonAgainst(change, message, term);
  if (reason || !to) {
    await db.message.update({
      where: { id },
      data: withdrawal(message, reason ?? 'no-email', now),
    });
    return nothing;
  }

  const earlier = inDoubtSince && storedEnvelope(message);
  if (earlier) return { ...nothing, envelope: earlier };
  const letter = await writeLetter(change, message, { ...wording, term });
  if (!letter) return nothing;
  await db.message.update({
    where: { id },
    data: { ...letter, to, inDoubtSince: now },
  });
  return { ...nothing, envelope: { ...letter, id, to, repeat: false } };
}

async function reasonAgainst(
  change: Change,
  message: Message,
  term: StoredTerm | null,
): Promise<Suppression | null> {
  const { db, now } = change;
  const { inDoubtSince, key } = message;
  if (inDoubtSince && now.getTime() - inDoubtSince.getTime() > MAX_DOUBT_MS)
    return 'no-longer-true';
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

// A repeat must be the same to the letter, or the provider takes it for another message.
export function storedEnvelope({
  id,
  to,
  subject,
  text,
  html,
  optOutUrl,
}: Message): Envelope | null {
  if (to === null || subject === null || text === null || html === null) return null;
  return { id, to, subject, text, html, optOutUrl, repeat: true };
}
