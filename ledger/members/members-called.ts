import { isUuid } from '../../domain/fields.js';
import { spellingsOf } from '../../domain/people/email.js';
import type { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import type { Member } from '../records/member.js';
import { visibleMembers } from '../records/visible.js';
import { literal } from './search.js';

/** Up to two members who answer to an id, a number, an email or a whole name. */
export function membersCalled(reading: Reading, typed: string): Promise<Member[]> {
  const name = { equals: literal(typed), mode: 'insensitive' } as const;
  const called: Prisma.MemberWhereInput = isUuid(typed)
    ? { id: typed }
    : /^\d{1,9}$/.test(typed)
      ? { number: Number(typed) }
      : typed.includes('@')
        ? { email: { in: spellingsOf(typed) } }
        : { name };
  return reading.db.member.findMany({
    where: { mergedIntoId: null, erasedAt: null, AND: [called, visibleMembers(reading)] },
    take: 2,
  });
}
