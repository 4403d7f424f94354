// An announcement's messages: listed when its time comes, and worded a batch at a time.
import { announcementLetters } from '../../domain/announcements/letters.js';
import { ADMIN } from '../../domain/callers/permissions.js';
import { orRefusal, Refusal } from '../../domain/refusal.js';
import type { Message } from '../../prisma/database.js';
import {
  envelopeOnRecord,
  isPastRepeating,
  withdrawMessage,
  type Envelope,
} from '../messages/envelope.js';
import { optOutTokensOf } from '../messages/opt-out.js';
import { joinedDaysOf } from '../records/joined.js';
import type { Change, Reading } from '../records/ledger.js';
import type { Member } from '../records/member.js';
import {
  cancelAnnouncement,
  findAnnouncement,
  lockAnnouncement,
  type Announcement,
} from './announcements.js';
import { addresseesAfter, reasonNotToWrite, stillAddressed, type Audience } from './audience.js';

export const ANNOUNCEMENT = 'announcement';

// Most have gone by then. A daily limit, an outage or a resend leaves time to renew or resign.
const LIST_HOLDS_MS = 600_000;

function asWriter(reading: Reading, chapters: string[]): Reading {
  return { ...reading, viewer: { ...ADMIN, chapters: chapters.length > 0 ? chapters : undefined } };
}

/** Lists the next of its recipients. Gives false when there is nothing more to list now. */
export async function listCopies(change: Change, id: string): Promise<boolean> {
  const { db, now } = change;
  const { state, sendAt, listedTo, audience, chapters } = await lockAnnouncement(change, id);
  if (state === 'cancelled' || listedTo === null || (state === 'scheduled' && sendAt > now))
    return false;
  const page = await orRefusal(
    addresseesAfter(asWriter(change, chapters), audience as Audience, listedTo),
  );
  // Its plan, group or field has been removed since, and to drop the filter would write to everyone.
  if (page instanceof Refusal) {
    await cancelAnnouncement(change, id);
    return false;
  }
  await db.message.createMany({
    data: page.recipients.map((recipientId) => ({
      ...{ announcementId: id, recipientId, key: ANNOUNCEMENT, template: ANNOUNCEMENT },
      ...{ planned: false, dueAt: now, state: 'scheduled' },
    })),
    skipDuplicates: true,
  });
  await db.announcement.update({ where: { id }, data: { state: 'sending', listedTo: page.next } });
  return page.next !== null;
}

export interface Copies {
  envelopes: Envelope[];
  /** The number of the last message that was looked at. Null when there was none. */
  last: number | null;
}

/** Words the next copies that are still to go. */
export async function prepareCopies(
  change: Change,
  id: string,
  {
    after,
    most,
    publicUrl,
    isIdempotent,
  }: { after: number; most: number; publicUrl: string; isIdempotent: boolean },
): Promise<Copies> {
  const { db, config, now } = change;
  const announcement = await db.announcement.findUniqueOrThrow({ where: { id } });
  const messages = await db.message.findMany({
    where: {
      announcementId: id,
      state: 'scheduled',
      number: { gt: after },
      // One whose mailbox asked to be tried later waits for its time.
      OR: [{ lastError: null }, { dueAt: { lte: now } }],
    },
    include: { recipient: true },
    orderBy: { number: 'asc' },
    take: most,
  });
  const { sendAt, chapters, audience } = announcement;
  const addressed =
    +now - +sendAt > LIST_HOLDS_MS &&
    (await orRefusal(
      stillAddressed(
        asWriter(change, chapters),
        audience as Audience,
        messages.flatMap(({ recipientId }) => recipientId ?? []),
      ),
    ));
  const envelopes: Envelope[] = [];
  const fresh: (Message & { recipient: Member })[] = [];
  for (const { recipient, ...message } of messages) {
    const reason =
      announcement.state === 'cancelled'
        ? 'stopped'
        : againstCopy(message, recipient, now, isIdempotent);
    if (reason || !recipient) await withdrawMessage(change, message, reason ?? 'no-email');
    else if (message.inDoubtSince)
      envelopes.push(...[(await envelopeOnRecord(change, message)) ?? []].flat());
    else if (addressed instanceof Set && !addressed.has(recipient.id))
      await withdrawMessage(change, message, 'no-longer-true');
    else fresh.push({ ...message, recipient });
  }

  const recipients = fresh.map(({ recipient }) => recipient);
  const tokens = await optOutTokensOf(change, recipients);
  const joined = (announcement.subject + announcement.text).includes('joinedOn')
    ? await joinedDaysOf(change, recipients)
    : null;
  const letterTo = announcementLetters(announcement, { config, publicUrl, now });
  const worded: Envelope[] = [];
  for (const { id, recipient } of fresh) {
    try {
      const { body, ...letter } = letterTo(
        { ...recipient, joinedOn: joined?.get(recipient.id) ?? null },
        tokens.get(recipient.id),
      );
      worded.push({ ...letter, id, to: recipient.email ?? '', inDoubtAs: null });
    } catch (error) {
      const lastError = error instanceof Error ? error.message : String(error);
      await db.message.update({
        where: { id },
        data: { state: 'failed', reason: 'template-error', lastError, finishedAt: now },
      });
    }
  }
  // The lock waits for an erasure that is under way, whose work this would undo.
  await db.$executeRaw`
    UPDATE message SET to_address = copy.to, subject = copy.subject, text = copy.text, html = copy.html, opt_out_url = copy."optOutUrl"
    FROM json_to_recordset(${JSON.stringify(worded)}::json) AS copy(id uuid, "to" text, subject text, text text, html text, "optOutUrl" text)
    WHERE message.id = copy.id AND state = 'scheduled' AND in_doubt_since IS NULL AND recipient_id IN (
      SELECT id FROM member WHERE id = ANY(${recipients.map(({ id }) => id)}::uuid[]) AND erased_at IS NULL FOR SHARE)`;
  return { envelopes: [...envelopes, ...worded], last: messages.at(-1)?.number ?? null };
}

function againstCopy(
  message: Message,
  recipient: Member | null,
  now: Date,
  isIdempotent: boolean,
): string | null {
  if (isPastRepeating(message, now, isIdempotent)) return 'no-longer-true';
  return recipient ? reasonNotToWrite(recipient) : 'no-email';
}

export async function recheckCopy(
  change: Change,
  id: string,
  isIdempotent: boolean,
): Promise<void> {
  const message = await change.db.message.findUniqueOrThrow({
    where: { id },
    include: { recipient: true },
  });
  const reason = againstCopy(message, message.recipient, change.now, isIdempotent);
  if (reason) await withdrawMessage(change, message, reason);
}

/** It is sent once every copy has gone, failed or been dropped. */
export async function finishAnnouncement(change: Change, id: string): Promise<Announcement> {
  await lockAnnouncement(change, id);
  await change.db.announcement.updateMany({
    where: { id, state: 'sending', listedTo: null, messages: { none: { state: 'scheduled' } } },
    data: { state: 'sent' },
  });
  return findAnnouncement(change, id);
}
