import { isUuid } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import type { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { REAL_MEMBERSHIP } from '../records/term-filters.js';
import { visibleMemberships } from '../records/visible.js';

const include = { managers: { orderBy: { since: 'asc' } } } as const;

export type MembershipSummary = Prisma.MembershipGetPayload<{ include: typeof include }>;

/** Those that the member holds, and those that they manage for someone else. */
export function listMemberships(reading: Reading, memberId: string): Promise<MembershipSummary[]> {
  return reading.db.membership.findMany({
    where: {
      OR: [{ memberId }, { managers: { some: { memberId } } }],
      AND: [REAL_MEMBERSHIP, visibleMemberships(reading)],
    },
    include,
    orderBy: { id: 'asc' },
  });
}

export async function findMembershipSummary(
  { db }: Reading,
  id: string,
): Promise<MembershipSummary> {
  const membership = isUuid(id) ? await db.membership.findUnique({ where: { id }, include }) : null;
  if (!membership) throw Refusal.missing('membership', id);
  return membership;
}
