// The part of a merge and of an erasure that concerns seats, groups, tokens and staff records.
import { Refusal } from '../../domain/refusal.js';
import { endAssignment } from '../groups/assignments.js';
import { followGroups } from '../groups/record-groups.js';
import type { Change } from '../ledger.js';
import { replaceSeat } from '../seats/release-seat.js';
import { lockSeat } from '../seats/stored-seat.js';

export async function moveWhatWasGiven(change: Change, from: string, to: string): Promise<void> {
  const { db } = change;
  const reason = 'Two records of the member were merged';
  for (const seat of await db.seat.findMany({ where: { memberId: from, status: 'accepted' } })) {
    const { termId, planCode } = seat;
    if (!(await db.seat.count({ where: { termId, planCode, memberId: to, status: 'accepted' } })))
      continue;
    await replaceSeat(change, (await lockSeat(change, seat.id)).seat, reason);
  }
  const open = { endedAt: null };
  const twins: string[] = [];
  for (const { id, kind, groupCode } of await db.assignment.findMany({
    where: { memberId: from, ...open },
  }))
    if (await db.assignment.count({ where: { memberId: to, kind, groupCode, ...open } }))
      twins.push(id);

  const move = { where: { memberId: from }, data: { memberId: to } };
  await db.seat.updateMany(move);
  await db.seat.updateMany({ where: { invitedId: from }, data: { invitedId: to } });
  await db.assignment.updateMany(move);
  await db.groupRecord.updateMany(move);
  await db.credential.updateMany(move);
  await db.$executeRaw`
    UPDATE seating SET left_out = array_replace(left_out, ${from}::uuid, ${to}::uuid) WHERE ${from}::uuid = ANY(left_out)`;
  for (const id of twins) await endAssignment(change, id, reason);
  await followGroups(change, [to]);
}

/** Their seats go back to the holders. Seats that others have on their terms run on. */
export async function eraseWhatWasGiven(
  change: Change,
  { ids, emails }: { ids: string[]; emails: string[] },
): Promise<void> {
  const { db, now } = change;
  const theirs = { in: ids };
  // Removing it here would let someone who may erase members remove an owner.
  if (await db.staff.count({ where: { email: { in: emails } } }))
    throw new Refusal(
      'conflict',
      'member_is_staff',
      'This person is on the staff. Remove their staff record first.',
    );
  await db.$executeRaw`
    UPDATE audit_entry SET personal = NULL, note = NULL
    WHERE member_id IS NULL AND action LIKE 'staff.%' AND (personal #>> '{email,to}')::citext = ANY(${emails}::citext[])`;
  await db.$executeRaw`
    UPDATE idempotency_key SET response = '{"erased": true}'
    WHERE (response ->> 'email')::citext = ANY(${emails}::citext[])`;

  const reason = 'The member was erased';
  const running = { OR: [{ endsAt: null }, { endsAt: { gt: now } }] };
  for (const { id } of await db.seat.findMany({
    where: { memberId: theirs, status: 'accepted', ...running },
  }))
    await replaceSeat(change, (await lockSeat(change, id)).seat, reason);
  await db.seat.updateMany({ where: { invitedId: theirs }, data: { invitedId: null } });
  for (const { id } of await db.assignment.findMany({ where: { memberId: theirs, endedAt: null } }))
    await endAssignment(change, id, reason);
  await db.credential.deleteMany({ where: { memberId: theirs } });
  // The letter that told a holder who lost a seat names them.
  const membership = { terms: { some: { seats: { some: { memberId: theirs } } } } };
  await db.message.updateMany({
    where: { template: 'seats-lost', term: { membership } },
    data: { subject: null, text: null, html: null },
  });
  await followGroups(change, ids);
}
