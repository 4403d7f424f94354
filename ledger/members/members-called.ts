import { isUuid } from '../../domain/fields.js';
import type { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import type { Member } from '../records/member.js';
import { visibleMembers } from '../records/visible.js';

/** Up to two members who answer to an id, a number, an email or a whole name. */
export function membersCalled(reading: Reading, typed: string): Promise<Member[]> {
  // Prisma compares without case by ILIKE, and passes its wildcards through.
  const name = { equals: typed.replace(/[\\%_]/g, '\\$&'), mode: 'insensitive' } as const;
  const called: Prisma.MemberWhereInput = isUuid(typed)
    ? { id: typed }
    : /^\d{1,9}$/.test(typed)
      ? { number: Number(typed) }
      : typed.includes('@')
        ? { email: typed }
        : { name };
  return reading.db.member.findMany({
    where: { mergedIntoId: null, erasedAt: null, AND: [called, visibleMembers(reading)] },
    take: 2,
  });
}
