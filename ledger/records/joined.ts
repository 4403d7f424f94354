import { dayOf, type Day } from '../../domain/calendar.js';
import type { Member } from '../../prisma/database.js';
import type { Reading } from './ledger.js';
import { NOT_VOID } from './term-filters.js';

/** The day on which each member first joined: as staff gave it, or else that of their first term or seat. */
export async function joinedDaysOf(
  { db, config }: Reading,
  members: Pick<Member, 'id' | 'joinedOn'>[],
): Promise<Map<string, Day>> {
  const memberId = { in: members.filter(({ joinedOn }) => !joinedOn).map(({ id }) => id) };
  const days = new Map(
    members.flatMap(({ id, joinedOn }) => (joinedOn ? [[id, joinedOn] as const] : [])),
  );
  if (memberId.in.length === 0) return days;

  const terms = await db.term.groupBy({
    by: 'memberId',
    where: { memberId, ...NOT_VOID },
    _min: { startsAt: true },
  });
  const seats = await db.seat.groupBy({
    by: 'memberId',
    where: { memberId, term: NOT_VOID },
    _min: { seatedAt: true },
  });
  for (const [id, at] of [
    ...terms.map(({ memberId, _min }) => [memberId, _min.startsAt] as const),
    ...seats.map(({ memberId, _min }) => [memberId, _min.seatedAt] as const),
  ]) {
    const day = at && dayOf(at, config.organisation.timeZone);
    if (id && day && day <= (days.get(id) ?? day)) days.set(id, day);
  }
  return days;
}
