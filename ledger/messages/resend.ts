// Staff have failed mail sent again. It is worded anew, and goes only if it is still true.
import type { Caller } from '../../domain/callers/permissions.js';
import { Refusal } from '../../domain/refusal.js';
import { Prisma } from '../../prisma/database.js';
import { audit, changesOf } from '../records/audit.js';
import type { Change, Reading } from '../records/ledger.js';
import { enqueue } from '../records/outbox.js';
import { rescheduleTerms } from '../records/reschedule-terms.js';
import { visibleMessages } from '../records/visible.js';
import { findMessage } from './list-messages.js';

export interface FailureCause {
  reason: string;
  lastError?: string | null;
}

const AGAIN = {
  ...{ state: 'scheduled', reason: null, finishedAt: null, inDoubtSince: null },
  ...{ requestKey: null, lastError: null, providerId: null, resends: { increment: 1 } },
};

// A sign-in link has expired by now, and its owner has only to ask again.
const RESENDABLE = { state: 'failed', NOT: { key: { startsWith: 'sign-in/' } } };

export async function resendMessage(change: Change, id: string): Promise<void> {
  const { state } = await findMessage(change, id);
  if ((await resend(change, { id })) > 0) return;
  throw state === 'failed'
    ? new Refusal(
        'conflict',
        'not_resendable',
        'A link is not sent again. Its owner can ask for a new one.',
      )
    : new Refusal(
        'conflict',
        'message_not_failed',
        `Only a failed message can be sent again, and this one is ${state}.`,
      );
}

/** Gives their number. */
export async function resendFailed(
  change: Change,
  viewer: Caller,
  { reason, lastError }: FailureCause,
): Promise<number> {
  const reading = { ...change, viewer };
  const where = { reason, AND: visibleMessages(reading) };
  if (!lastError) return resend(change, { ...where, lastError });
  const alike = (await failuresOf(reading)).flatMap(({ lastError: each }) =>
    each && gistOf(each) === gistOf(lastError) ? each : [],
  );
  let count = 0;
  for (let at = 0; at < alike.length; at += 5000)
    count += await resend(change, { ...where, lastError: { in: alike.slice(at, at + 5000) } });
  return count;
}

/** An SMTP server puts the address and an id of its own into each answer. */
function gistOf(error: string): string {
  return error.replace(/\S+@\S+/g, '[address]').replace(/(?=[\w-]*\d)[\w-]{8,}[\w.-]*/g, '…');
}

async function resend(change: Change, where: Prisma.MessageWhereInput): Promise<number> {
  const { db } = change;
  const messages = await db.message.updateManyAndReturn({
    where: { ...where, ...RESENDABLE },
    data: AGAIN,
    select: { id: true, termId: true, planned: true, announcementId: true, recipientId: true },
  });
  if (messages.length === 0) return 0;
  const announcements = [
    ...new Set(messages.flatMap(({ announcementId }) => announcementId ?? [])),
  ];
  await db.announcement.updateMany({
    where: { id: { in: announcements }, state: 'sent' },
    data: { state: 'sending' },
  });
  const planned = messages.flatMap(({ planned, termId }) => (planned && termId) || []);
  for (let at = 0; at < planned.length; at += 5000)
    await rescheduleTerms(change, { id: { in: planned.slice(at, at + 5000) } });
  await enqueue(
    change,
    ...announcements.map(
      (subjectId) => ({ topic: 'announcement', subjectId, priority: 'normal' }) as const,
    ),
    ...messages
      .filter(({ planned, announcementId }) => !planned && !announcementId)
      .map(({ id }) => ({ topic: 'message', subjectId: id, priority: 'normal' }) as const),
  );
  const [only] = messages.length === 1 ? messages : [];
  await audit(change, {
    action: 'message.resent',
    reason: 'Staff had failed mail sent again',
    memberId: only?.recipientId ?? undefined,
    termId: only?.termId ?? undefined,
    changes: changesOf(null, { messages: messages.length }),
  });
  return messages.length;
}

type Failures = Required<FailureCause> & { count: number };

async function failuresOf(reading: Reading): Promise<Failures[]> {
  const groups = await reading.db.message.groupBy({
    by: ['reason', 'lastError'],
    where: { ...RESENDABLE, AND: visibleMessages(reading) },
    _count: true,
  });
  return groups.map(({ reason, lastError, _count }) => ({
    reason: reason ?? '',
    lastError,
    count: _count,
  }));
}

/** The commonest causes first. */
export async function listFailureCauses(reading: Reading): Promise<Failures[]> {
  const causes = new Map<string, Failures>();
  for (const { reason, lastError: error, count } of await failuresOf(reading)) {
    const lastError = error && gistOf(error);
    const key = `${reason} ${lastError}`;
    causes.set(key, { reason, lastError, count: count + (causes.get(key)?.count ?? 0) });
  }
  return [...causes.values()].sort((a, b) => b.count - a.count).slice(0, 10);
}
