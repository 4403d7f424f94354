import { isUuid } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import type { Assignment } from '../../prisma/database.js';
import { audit } from '../records/audit.js';
import type { Change, Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import { findMember, lockMember, notErased } from '../records/member.js';
import { visibleMembers } from '../records/visible.js';
import { followGroups } from './record-groups.js';

export type { Assignment };

export const ASSIGNMENT_KINDS = ['assignment', 'hold'] as const;

export interface AssignmentFilter {
  member?: string;
  group?: string;
  kind?: (typeof ASSIGNMENT_KINDS)[number];
  /** Those that have ended come too. */
  ended?: boolean;
}

/** Puts someone in a group until staff take them out. No expiry does. */
export async function assignGroup(
  change: Change,
  request: { member: string; group: string; reason?: string },
): Promise<Assignment> {
  const { db, config, now } = change;
  const { group } = request;
  if (!config.groups.some(({ code }) => code === group)) throw Refusal.missing('group', group);
  const { id: memberId } = notErased(await lockMember(change, request.member));
  const key = { memberId, groupCode: group, kind: 'assignment', endedAt: null };
  const already = await db.assignment.findFirst({ where: key });
  if (already) return already;
  const assignment = await db.assignment.create({ data: { ...key, since: now } });
  await audit(change, {
    action: 'group.assigned',
    reason: 'Assigned by staff',
    note: request.reason,
    memberId,
    changes: { group: { from: null, to: group } },
  });
  await followGroups(change, [memberId]);
  return assignment;
}

/** Ends an assignment, or releases a hold. */
export async function endAssignment(
  change: Change,
  id: string,
  reason = 'Ended by staff',
): Promise<Assignment> {
  await lockMember(change, (await findAssignment(change, id)).memberId);
  const before = await findAssignment(change, id);
  if (before.endedAt) return before;
  const after = await change.db.assignment.update({ where: { id }, data: { endedAt: change.now } });
  await audit(change, {
    action: after.kind === 'hold' ? 'group.hold-released' : 'group.unassigned',
    reason,
    memberId: after.memberId,
    termId: after.termId ?? undefined,
    changes: { group: { from: after.groupCode, to: null } },
  });
  await followGroups(change, [after.memberId]);
  return after;
}

export async function listAssignments(
  reading: Reading,
  filter: AssignmentFilter,
  page: ListRequest,
): Promise<Listing<Assignment>> {
  const { after, direction, take } = windowOf(page);
  const rows = await reading.db.assignment.findMany({
    where: {
      number: after,
      memberId: filter.member && (await findMember(reading, filter.member)).id,
      groupCode: filter.group,
      kind: filter.kind,
      endedAt: filter.ended ? undefined : null,
      member: visibleMembers(reading),
    },
    orderBy: { number: direction },
    take,
  });
  return listingOf(rows, page, ({ number }) => number);
}

async function findAssignment({ db }: Reading, id: string): Promise<Assignment> {
  const assignment = isUuid(id) ? await db.assignment.findUnique({ where: { id } }) : null;
  if (!assignment) throw Refusal.missing('assignment', id);
  return assignment;
}
