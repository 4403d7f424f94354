import { Refusal } from '../../domain/refusal.js';
import { audit } from '../records/audit.js';
import type { Change } from '../records/ledger.js';
import { findMember, lockMember, notErased } from '../records/member.js';
import {
  openMembership,
  readMembership,
  type Membership,
  type MembershipKey,
} from '../records/membership.js';
import { rescheduleTerms } from '../records/reschedule-terms.js';
import { findMembershipSummary, type MembershipSummary } from './list-memberships.js';

const MAX_MANAGERS = 20;

export async function addManager(
  change: Change,
  membershipId: string,
  name: string,
  reason = 'Added by staff',
): Promise<MembershipSummary> {
  const { membership, managerId } = await open(change, membershipId, name);
  const already = [membership, ...membership.managers].some(
    ({ memberId }) => memberId === managerId,
  );
  if (already) return membership;
  notErased(await findMember(change, managerId));
  if (!hasRoom(membership.managers.length)) {
    throw new Refusal(
      'against-rules',
      'too_many_managers',
      `A membership has at most ${MAX_MANAGERS} managers.`,
    );
  }
  await change.db.manager.create({
    data: { membershipId, memberId: managerId, since: change.now },
  });
  return record(change, membership, { action: 'manager.added', reason, from: null, to: managerId });
}

export async function removeManager(
  change: Change,
  membershipId: string,
  name: string,
): Promise<MembershipSummary> {
  const { membership, managerId } = await open(change, membershipId, name);
  const { count } = await change.db.manager.deleteMany({
    where: { membershipId, memberId: managerId },
  });
  if (count === 0) return membership;
  return record(change, membership, {
    action: 'manager.removed',
    reason: 'Removed by staff',
    from: managerId,
    to: null,
  });
}

function hasRoom(managers: number): boolean {
  return managers < MAX_MANAGERS;
}

async function open(
  change: Change,
  id: string,
  name: string,
): Promise<{ membership: MembershipSummary; managerId: string }> {
  await lockMember(change, (await findMembershipSummary(change, id)).memberId);
  return {
    membership: await findMembershipSummary(change, id),
    managerId: (await findMember(change, name)).id,
  };
}

async function record(
  change: Change,
  { id, memberId }: MembershipSummary,
  {
    action,
    reason,
    from,
    to,
  }: { action: string; reason: string; from: string | null; to: string | null },
): Promise<MembershipSummary> {
  await audit(change, { action, reason, memberId, changes: { manager: { from, to } } });
  await rescheduleTerms(change, { membershipId: id });
  return findMembershipSummary(change, id);
}

/** Opens a membership, with the buyer among its managers if there is room. */
export async function openManaged(
  change: Change,
  key: MembershipKey,
  managerId?: string,
): Promise<Membership> {
  const membership = await openMembership(change, key);
  const { id, recipients } = membership;
  if (
    !managerId ||
    recipients.some((each) => each.id === managerId) ||
    !hasRoom(recipients.length - 1) ||
    (await findMember(change, managerId)).erasedAt
  ) {
    return membership;
  }
  await addManager(change, id, managerId, 'Paid for the membership');
  return readMembership(change, id);
}
