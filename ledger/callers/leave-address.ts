import { spellingsOf } from '../../domain/people/email.js';
import type { Change } from '../records/ledger.js';
import type { Member } from '../records/member.js';
import { revokeTokens } from './tokens.js';

/** A member's email is no longer theirs, so nothing that was mailed to it or opened from it works. */
export async function leaveAddress(change: Change, { id, email }: Member): Promise<void> {
  if (!email) return;
  const { db, now } = change;
  // First, so that a sign-in under way either finishes and is revoked, or finds no link.
  await db.signInLink.deleteMany({
    where: {
      OR: [
        { email: { in: spellingsOf(email) }, purpose: { in: ['member', 'join', 'apply'] } },
        { memberId: id },
      ],
    },
  });
  await revokeTokens(change, { memberId: id });
  await db.member.updateMany({
    where: { OR: [{ id }, { mergedIntoId: id }] },
    data: { optOutToken: null },
  });
  await db.message.updateMany({
    where: { recipientId: id, renewalToken: { not: null } },
    data: { renewalToken: null },
  });
  await db.$executeRaw`
    UPDATE seat SET code = DEFAULT, invited_id = NULL, updated_at = ${now}
    WHERE invited_id = ${id}::uuid AND status = 'created'`;
}
