// Changes that reach many members at once are put on record in batches, by one workflow.
import type { Prisma } from '../../prisma/database.js';
import type { Change } from '../records/ledger.js';
import { enqueue } from '../records/outbox.js';
import { handOver, recordGroups } from './record-groups.js';

/** Those with a term or seat on a plan, or those who have had a seat on a membership. */
export type MemberSet = `plan/${string}` | `membership/${string}`;

const BATCH = 250;

export async function sweepLater(change: Change, ...sets: MemberSet[]): Promise<void> {
  if (sets.length === 0) return;
  await enqueue(
    change,
    ...sets.map((subjectId) => ({ topic: 'crowd-groups', subjectId, priority: 'normal' }) as const),
  );
}

function membersOf(set: MemberSet): Prisma.MemberWhereInput {
  const name = set.slice(set.indexOf('/') + 1);
  return set.startsWith('plan/')
    ? { OR: [{ terms: { some: { planCode: name } } }, { seats: { some: { planCode: name } } }] }
    : { seats: { some: { term: { membershipId: name } } } };
}

/** Takes the members after a member number. Gives the number to go on from, or null at the end. */
export async function sweepBatch(
  change: Change,
  set: MemberSet,
  after: number,
): Promise<number | null> {
  const members = await change.db.member.findMany({
    where: { ...membersOf(set), number: { gt: after } },
    select: { id: true, number: true },
    orderBy: { number: 'asc' },
    take: BATCH,
  });
  await handOver(
    change,
    await recordGroups(
      change,
      members.map(({ id }) => id),
    ),
    'bulk',
  );
  return members.length < BATCH ? null : (members.at(-1)?.number ?? null);
}

/** After a term has moved on: its seat holders follow, and so do those of the term before it. */
export async function sweepSeatHolders(change: Change, membershipId: string): Promise<void> {
  if (change.config.grants.length === 0) return;
  const seated = await change.db.seat.findFirst({
    where: { term: { membershipId }, memberId: { not: null } },
    select: { id: true },
  });
  if (seated) await sweepLater(change, `membership/${membershipId}`);
}
