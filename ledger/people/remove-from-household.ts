import { Refusal } from '../../domain/refusal.js';
import type { Member } from '../../prisma/database.js';
import type { Change, Reading } from '../records/ledger.js';
import { lockMember } from '../records/member.js';
import { eraseMember } from './erase-member.js';

/** Their contact added them, and the club has nothing more on them. */
export async function isUnused(
  { db }: Reading,
  { id, contactId, email, notes }: Member,
): Promise<boolean> {
  if (!contactId || email || notes) return false;
  const none = { none: {} };
  const where = {
    id,
    terms: none,
    seats: none,
    payments: none,
    paymentsMade: none,
    assignments: none,
  };
  const byOthers = { memberId: id, actor: { not: `member:${contactId}` } };
  const added = await db.auditEntry.count({ where: { memberId: id, action: 'member.created' } });
  return (
    added > 0 &&
    (await db.member.count({ where })) > 0 &&
    (await db.auditEntry.count({ where: byOthers })) === 0
  );
}

export async function removeFromHousehold(change: Change, name: string): Promise<void> {
  const member = await lockMember(change, name);
  if (!(await isUnused(change, member)))
    throw new Refusal(
      'conflict',
      'member_in_use',
      'The club has records of them. Ask the club to remove them.',
    );
  await eraseMember(change, member.id);
}
