// Everything that the ledger is waiting on a workflow for, a page at a time.
import { OPEN_STATES } from '../../domain/applications/application.js';
import { recordGroups } from '../groups/record-groups.js';
import type { Change } from '../records/ledger.js';
import type { Topic } from '../records/outbox.js';
import { OPEN_TERM } from '../records/reschedule-terms.js';
import { CONFIG_ID } from '../records/stored-config.js';
import { overdueAmong } from './backlog.js';

export interface OpenWork {
  id: string;
  /** For a term: what its workflow should have read. */
  revision?: number;
  overdue?: boolean;
  endsAt?: Date | null;
}

/** Payments come first, as they do everywhere. */
export const WORK_TOPICS = [
  'stripe-event',
  'sign-in',
  'message',
  'term',
  'application',
  'statement',
  'config',
  'announcement',
  'import',
  'webhook',
  'member-groups',
] as const satisfies Topic[];
export type WorkTopic = (typeof WORK_TOPICS)[number];

type Row = OpenWork & { number: number; done?: boolean };

const PAGE = 200;
// Such a message shares its id with its link, and has a workflow of its own kind.
const SIGN_IN = { key: { startsWith: 'sign-in/' } };

function page<Where>(
  after: number,
  where: Where,
): {
  where: Where & { number: { gt: number } };
  select: { id: true; number: true };
  orderBy: { number: 'asc' };
  take: number;
} {
  return {
    where: { ...where, number: { gt: after } },
    select: { id: true, number: true },
    orderBy: { number: 'asc' },
    take: PAGE,
  };
}

const FINDERS: Record<WorkTopic, (change: Change, after: number) => Promise<Row[]>> = {
  'stripe-event': ({ db }, after) => db.stripeEvent.findMany(page(after, { state: 'received' })),
  'sign-in': ({ db }, after) =>
    db.message.findMany(page(after, { state: 'scheduled', ...SIGN_IN })),
  message: ({ db }, after) =>
    db.message.findMany(
      page(after, { state: 'scheduled', planned: false, announcementId: null, NOT: SIGN_IN }),
    ),
  application: ({ db }, after) =>
    db.application.findMany(page(after, { state: { in: [...OPEN_STATES] } })),
  statement: ({ db }, after) =>
    db.statement.findMany(
      page(after, { lines: { some: { isFirst: true, line: { doubt: 'unread' } } } }),
    ),
  config: ({ unfinished }) =>
    Promise.resolve(unfinished ? [{ id: `${CONFIG_ID}`, number: 1 }] : []),
  announcement: ({ db }, after) =>
    db.announcement.findMany(page(after, { state: { in: ['scheduled', 'sending'] } })),
  import: ({ db }, after) => db.import.findMany(page(after, { state: 'running' })),
  webhook: ({ db }, after) => db.webhookDelivery.findMany(page(after, { state: 'pending' })),

  async term(change, after) {
    const stopping = { stopsAt: { not: null }, recordedState: { not: 'cancelled' } };
    const terms = await change.db.term.findMany({
      ...page(after, { OR: [OPEN_TERM, stopping] }),
      select: { id: true, number: true, revision: true, endsAt: true },
    });
    const overdue = await overdueAmong(
      change,
      terms.map(({ id }) => id),
    );
    return terms.map((term) => ({ ...term, overdue: overdue.has(term.id) }));
  },

  // No row says that a member's groups are behind. Bringing them up to date shows what is left.
  async 'member-groups'(change, after) {
    if (change.config.groups.length === 0) return [];
    const members = await change.db.member.findMany(page(after, {}));
    const left = await recordGroups(
      change,
      members.map(({ id }) => id),
    );
    const waiting = left.filter(({ questions, wakeAt }) => questions.length > 0 || wakeAt);
    return members.map((member) => ({
      ...member,
      done: !waiting.some(({ memberId }) => memberId === member.id),
    }));
  },
};

/** Leaves out what is in the outbox, which is on its way. `next` is null after the last page. */
export async function findOpenWork(
  change: Change,
  topic: WorkTopic,
  after: number,
): Promise<{ work: OpenWork[]; onItsWay: number; next: number | null }> {
  const rows = await FINDERS[topic](change, after);
  const open = rows.filter(({ done }) => !done);
  const queued = await change.db.outbox.findMany({
    where: { topic, subjectId: { in: open.map(({ id }) => id) } },
    select: { subjectId: true },
  });
  const queuedIds = new Set(queued.map(({ subjectId }) => subjectId));
  return {
    work: open.filter(({ id }) => !queuedIds.has(id)),
    onItsWay: queuedIds.size,
    next: rows.length < PAGE ? null : (rows.at(-1)?.number ?? null),
  };
}
