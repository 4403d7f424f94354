import { addToInstant, type Duration } from '../../domain/calendar.js';
import { requireToGive, scopesOf, type Caller } from '../../domain/permissions.js';
import { Refusal } from '../../domain/refusal.js';
import { audit, changesOf } from '../audit/audit.js';
import type { Change } from '../ledger.js';
import { lockMember } from '../members/find-member.js';
import { issueCredential, type Issued } from './credentials.js';
import { findStaff } from './staff.js';

type Bearer = { memberId: string; staffId?: never } | { staffId: string; memberId?: never };

const USUAL_LIFE = 'P1D';

export async function issueMemberToken(
  change: Change,
  name: string,
  life: Duration = USUAL_LIFE,
): Promise<Issued> {
  const member = await lockMember(change, name);
  if (member.erasedAt)
    throw new Refusal('conflict', 'member_erased', 'This member has been erased.');
  return issue(change, { memberId: member.id }, life);
}

export async function issueStaffToken(
  change: Change,
  by: Caller,
  { staff: name, life = USUAL_LIFE }: { staff: string; life?: Duration },
): Promise<Issued> {
  const staff = await findStaff(change, name);
  requireToGive(by, scopesOf(staff));
  return issue(change, { staffId: staff.id }, life);
}

/** Signs someone out everywhere, and gives the number of tokens that this ended. */
export async function revokeTokens(change: Change, bearer: Bearer): Promise<number> {
  const { count } = await change.db.credential.updateMany({
    where: { ...bearer, revokedAt: null, expiresAt: { gt: change.now } },
    data: { revokedAt: change.now },
  });
  if (count > 0) {
    await audit(change, {
      action: 'token.revoked',
      reason: 'Every token was revoked',
      memberId: bearer.memberId,
      changes: { tokens: { from: count, to: 0 }, ...changesOf(null, { staff: bearer.staffId }) },
    });
  }
  return count;
}

async function issue(change: Change, bearer: Bearer, life: Duration): Promise<Issued> {
  const { db, now } = change;
  // A site may ask for a token at every visit, so the dead ones go as new ones come.
  await db.credential.deleteMany({ where: { ...bearer, expiresAt: { lte: now } } });
  const expiresAt = addToInstant(now, life, 'UTC');
  const token = await issueCredential(change, bearer.memberId ? 'member' : 'staff', {
    ...bearer,
    expiresAt,
  });
  await audit(change, {
    action: 'token.issued',
    reason: 'A token was issued',
    memberId: bearer.memberId,
    changes: changesOf(null, { token: token.id, staff: bearer.staffId, expiresAt }),
  });
  return token;
}
