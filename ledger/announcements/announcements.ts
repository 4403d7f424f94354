import type { AnnouncementState } from '../../domain/announcements/announcement.js';
import { checkAnnouncement, type AnnouncementText } from '../../domain/announcements/letters.js';
import { atLocalTime, dayOf, latest } from '../../domain/calendar.js';
import type { Caller } from '../../domain/callers/permissions.js';
import { isUuid, type Moment } from '../../domain/fields.js';
import { MESSAGE_STATES } from '../../domain/messages/plan-messages.js';
import { Refusal } from '../../domain/refusal.js';
import type { Announcement as Row } from '../../prisma/database.js';
import { audit, changesOf } from '../records/audit.js';
import { asJson, lockName, type Change, type Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import { withdrawal } from '../records/message-withdrawal.js';
import { enqueue } from '../records/outbox.js';
import { visibleAnnouncements } from '../records/visible.js';
import { countAudience, type Audience, type AudienceCount } from './audience.js';

export type Announcement = Omit<Row, 'state' | 'audience'> & {
  state: AnnouncementState;
  audience: Audience;
} & Record<'recipients' | 'sent' | 'failed' | 'dropped', number>;

export interface NewAnnouncement extends AnnouncementText {
  audience: Audience;
  sendAt?: Moment;
}

/** Says when it would go and to how many, and stores nothing. */
export async function rehearseAnnouncement(
  reading: Reading,
  draft: NewAnnouncement,
): Promise<AudienceCount & { sendAt: Date }> {
  const { config, now } = reading;
  checkAnnouncement(draft, config, now);
  const { timeZone, sendAt: hour } = config.organisation;
  const { sendAt = now } = draft;
  const at = typeof sendAt === 'string' ? atLocalTime(sendAt, hour, timeZone) : sendAt;
  if (dayOf(at, timeZone) < dayOf(now, timeZone) && +now - +at > 3_600_000)
    throw Refusal.field('send_in_past', 'sendAt', 'must not be before today');
  return { ...(await countAudience(reading, draft.audience)), sendAt: latest(at, now) };
}

export async function writeAnnouncement(
  change: Change,
  viewer: Caller,
  draft: NewAnnouncement,
): Promise<Announcement> {
  const { recipients: counted, sendAt } = await rehearseAnnouncement({ ...change, viewer }, draft);
  const { subject, text, audience } = draft;
  const { id } = await change.db.announcement.create({
    data: {
      ...{ subject, text, audience: asJson(audience), chapters: viewer.chapters ?? [], counted },
      ...{
        state: sendAt > change.now ? 'scheduled' : 'sending',
        listedTo: 0,
        sendAt,
        createdAt: change.now,
      },
    },
  });
  return record(change, id, 'announcement.written', 'An announcement was written');
}

const TWIN_MS = 600_000;

/** The id of one just like it that was written a moment ago. */
export async function lookUpTwin(
  { db, now, viewer }: Reading,
  { subject, text, audience, sendAt }: NewAnnouncement,
): Promise<string | undefined> {
  const twin = await db.announcement.findFirst({
    where: {
      ...{ subject, text, audience: { equals: asJson(audience) }, state: { not: 'cancelled' } },
      chapters: { equals: viewer?.chapters ?? [] },
      sendAt: sendAt instanceof Date && sendAt > now ? sendAt : { lte: now },
      createdAt: { gt: new Date(+now - TWIN_MS) },
    },
  });
  return twin?.id;
}

/** What is with the provider already still arrives. */
export async function cancelAnnouncement(change: Change, id: string): Promise<Announcement> {
  const { db, now } = change;
  const before = await lockAnnouncement(change, id);
  if (before.state === 'cancelled') return findAnnouncement(change, id);
  if (before.state === 'sent')
    throw new Refusal('conflict', 'announcement_sent', 'This announcement has gone out already.');
  await db.announcement.update({ where: { id }, data: { state: 'cancelled' } });
  for (const inDoubtSince of [null, now])
    await db.message.updateMany({
      where: {
        announcementId: id,
        state: 'scheduled',
        inDoubtSince: inDoubtSince && { not: null },
      },
      data: withdrawal({ inDoubtSince }, 'stopped', now),
    });
  return record(change, id, 'announcement.cancelled', 'An announcement was stopped');
}

async function record(
  change: Change,
  id: string,
  action: string,
  reason: string,
): Promise<Announcement> {
  await audit(change, { action, reason, changes: changesOf(null, { announcement: id }) });
  await enqueue(change, { topic: 'announcement', subjectId: id, priority: 'normal' });
  return findAnnouncement(change, id);
}

export async function lockAnnouncement(change: Change, id: string): Promise<Row> {
  await lockName(change, `announcement/${id.toLowerCase()}`);
  return rowOf(change, id);
}

async function rowOf({ db }: Reading, id: string): Promise<Row> {
  const row = isUuid(id) ? await db.announcement.findUnique({ where: { id } }) : null;
  if (!row) throw Refusal.missing('announcement', id);
  return row;
}

export async function findAnnouncement(reading: Reading, id: string): Promise<Announcement> {
  return withCounts(reading, await rowOf(reading, id));
}

export async function listAnnouncements(
  reading: Reading,
  page: ListRequest,
): Promise<Listing<Announcement>> {
  const { after, direction, take } = windowOf(page);
  const rows = await reading.db.announcement.findMany({
    where: { number: after, ...visibleAnnouncements(reading) },
    orderBy: { number: direction },
    take,
  });
  const all: Announcement[] = [];
  for (const row of rows) all.push(await withCounts(reading, row));
  return listingOf(all, page, ({ number }) => number);
}

async function withCounts({ db }: Reading, row: Row): Promise<Announcement> {
  const groups = await db.message.groupBy({
    by: ['state'],
    where: { announcementId: row.id },
    _count: true,
  });
  const count = (...states: string[]): number =>
    groups.reduce((sum, { state, _count }) => sum + (states.includes(state) ? _count : 0), 0);
  return {
    ...(row as unknown as Announcement),
    recipients: row.listedTo === null ? count(...MESSAGE_STATES) : row.counted,
    ...{ sent: count('sent', 'captured'), failed: count('failed'), dropped: count('suppressed') },
  };
}
