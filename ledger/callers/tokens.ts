import { addToInstant, type Duration } from '../../domain/calendar.js';
import { requireToAppoint, type Caller } from '../../domain/callers/permissions.js';
import { audit, changesOf } from '../records/audit.js';
import { issueCredential, type Issued } from '../records/credentials.js';
import type { Change } from '../records/ledger.js';
import { lockMember, notErased } from '../records/member.js';
import { findStaff } from '../records/staff.js';

type Bearer = { memberId: string; staffId?: never } | { staffId: string; memberId?: never };

const USUAL_LIFE = 'P1D';

export async function issueMemberToken(
  change: Change,
  name: string,
  life: Duration = USUAL_LIFE,
): Promise<Issued> {
  const member = notErased(await lockMember(change, name));
  return issue(change, { memberId: member.id }, life);
}

export async function issueStaffToken(
  change: Change,
  by: Caller,
  { staff: name, life = USUAL_LIFE }: { staff: string; life?: Duration },
): Promise<Issued> {
  const staff = await findStaff(change, name);
  requireToAppoint(by, staff);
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
