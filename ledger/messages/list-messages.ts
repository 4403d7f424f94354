import { instant, isUuid } from '../../domain/fields.js';
import type { MessageState } from '../../domain/messages/plan-messages.js';
import { Refusal } from '../../domain/refusal.js';
import type { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import {
  badCursor,
  listingOf,
  windowOf,
  type Listing,
  type ListRequest,
} from '../records/lists.js';
import { findMember, idsOf } from '../records/member.js';
import { visibleMessages } from '../records/visible.js';
import { asSeenBy } from './as-seen-by.js';

const include = { recipient: { select: { email: true } } } as const;

export type ListedMessage = Prisma.MessageGetPayload<{ include: typeof include }>;

export interface MessageFilter {
  /** Sent to this member, or about a term of theirs. */
  member?: string;
  recipient?: string;
  term?: string;
  state?: MessageState;
  template?: string;
  announcement?: string;
  /** Leaves out the unsent copy that a child with no email has of each letter to their parent. */
  addressed?: boolean;
}

const ADDRESSED: Prisma.MessageWhereInput = {
  OR: [
    { state: { notIn: ['scheduled', 'suppressed'] } },
    { to: { not: null } },
    { recipient: { email: { not: null } } },
  ],
};

/** In the order in which they fall due. */
export async function listMessages(
  reading: Reading,
  filter: MessageFilter,
  page: ListRequest,
): Promise<Listing<ListedMessage>> {
  const [number, time] = page.cursor?.split('.') ?? [];
  if (number !== undefined && !/^-?\d{1,15}$/.test(time ?? '')) throw badCursor();
  const { after, direction, take } = windowOf({ ...page, cursor: number });
  const dueAt = new Date(Number(time));
  if (number !== undefined && !instant.safeParse(dueAt.toJSON()).success) throw badCursor();
  const later = time
    ? [{ dueAt: { [direction === 'asc' ? 'gt' : 'lt']: dueAt } }, { dueAt, number: after }]
    : undefined;

  const rows = await reading.db.message.findMany({
    where: {
      termId: filter.term,
      state: filter.state,
      template: filter.template,
      announcementId: filter.announcement,
      ...(filter.addressed && ADDRESSED),
      AND: [{ OR: later }, await concerning(reading, filter), visibleMessages(reading)],
    },
    include,
    orderBy: [{ dueAt: direction }, { number: direction }],
    take,
  });
  return listingOf(
    rows.map((row) => asSeenBy(reading.viewer, row)),
    page,
    (row) => `${row.number}.${row.dueAt.getTime()}`,
  );
}

export async function findMessage(reading: Reading, id: string): Promise<ListedMessage> {
  const message = isUuid(id)
    ? await reading.db.message.findUnique({ where: { id }, include })
    : null;
  if (!message) throw Refusal.missing('message', id);
  return asSeenBy(reading.viewer, message);
}

async function concerning(
  reading: Reading,
  { member, recipient }: MessageFilter,
): Promise<Prisma.MessageWhereInput> {
  const name = recipient ?? member;
  if (!name) return {};
  const { id } = await findMember(reading, name);
  const received = { recipientId: { in: await idsOf(reading, id) } };
  if (recipient) return received;
  const terms = await reading.db.term.findMany({ where: { memberId: id }, select: { id: true } });
  return { OR: [received, { termId: { in: terms.map((term) => term.id) } }] };
}
