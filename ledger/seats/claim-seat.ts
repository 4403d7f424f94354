import { planNamed } from '../../domain/config/config.js';
import { matchKinds } from '../../domain/seats/kinds.js';
import { allSeatsComeFrom, endOfOwnDays, refusalOf } from '../../domain/seats/seat.js';
import { isStopped } from '../../domain/terms/term.js';
import type { Seat as Row } from '../../prisma/database.js';
import { followGroups } from '../groups/record-groups.js';
import { audit } from '../records/audit.js';
import type { Change } from '../records/ledger.js';
import { lockMember, notErased, notGone } from '../records/member.js';
import type { Membership } from '../records/membership.js';
import { tellOfLeftOut } from '../records/seat-terms.js';
import {
  aboutSeat,
  findSeat,
  lockSeat,
  seatIdOf,
  seatingsOf,
  type StoredSeat,
} from '../records/seat.js';

/** Notes that someone has followed a seat's link, and gives the seat to show them. */
export async function openSeat(change: Change, code: string): Promise<StoredSeat> {
  const { db, now } = change;
  const id = await seatIdOf(change, code);
  const [opened] = await db.seat.updateManyAndReturn({
    where: { id, status: 'created', openedAt: null },
    data: { openedAt: now, updatedAt: now },
  });
  if (opened)
    await audit(change, {
      action: 'seat.opened',
      reason: 'Its link was opened',
      ...aboutSeat(opened, 'created', 'created'),
    });
  return findSeat(change, id);
}

export async function claimSeat(
  change: Change,
  { code, member }: { code: string; member: string },
): Promise<StoredSeat> {
  const id = await seatIdOf(change, code);
  await lockSeat(change, id);
  // An invitation to someone else may have replaced the code while this waited for the lock.
  return seatMember(change, await seatIdOf(change, code), member, 'Taken with its code');
}

export async function seatMember(
  change: Change,
  seatId: string,
  name: string,
  reason = 'Seated by staff',
): Promise<StoredSeat> {
  const { db, now } = change;
  const { seat, membership } = await lockSeat(change, seatId);
  const { id: memberId } = notGone(notErased(await lockMember(change, name)));
  const { termId, planCode, term, days } = seat;
  const hasOne =
    (await db.seat.count({ where: { termId, planCode, memberId, status: 'accepted' } })) > 0;
  const refusal = refusalOf(seat, term, { isHolder: memberId === term.memberId, hasOne, now });
  if (refusal) throw refusal;

  const endsAt = days === null ? null : endOfOwnDays(days, now, term.timeZone);
  const taken = await accept(change, seat.id, { memberId, endsAt, openedAt: seat.openedAt ?? now });
  await audit(change, {
    action: 'seat.accepted',
    reason,
    ...aboutSeat(taken, 'created', 'accepted'),
  });
  if (seat.method === 'copy') await carryAhead(change, membership, taken);
  await followGroups(change, [memberId]);
  return findSeat(change, seat.id);
}

function accept(
  { db, now }: Change,
  id: string,
  data: Partial<Pick<Row, 'memberId' | 'endsAt' | 'openedAt' | 'line'>>,
): Promise<Row> {
  return db.seat.update({
    where: { id },
    data: { ...data, status: 'accepted', acceptedAt: now, seatedAt: now, updatedAt: now },
  });
}

/** Someone who joins after the renewal was paid carries over as if they had joined before. */
async function carryAhead(change: Change, membership: Membership, first: Row): Promise<void> {
  const { terms } = membership;
  const { db, config } = change;
  const later = terms
    .slice(terms.findIndex(({ id }) => id === first.termId) + 1)
    .filter((term) => !isStopped(term));
  if (later.length === 0) return;
  const seatings = await seatingsOf(change, terms);
  const taken = [first];
  for (const term of later) {
    const seating = seatings.get(term.id);
    const before = allSeatsComeFrom(term, terms, planNamed(config, term.planCode).seatRenewalGap);
    const seat = taken.findLast(({ termId }) => before.some(({ id }) => id === termId));
    if (!seating?.carriesIn || !seat) continue;
    const match = matchKinds(seatings.get(seat.termId)?.kinds ?? [], seating.kinds).find(
      ({ from }) => from.plan === seat.planCode,
    );
    if (!match) continue;
    const kind = { termId: term.id, planCode: match.to.plan };
    const { memberId, line } = seat;
    if (await db.seat.count({ where: { ...kind, memberId, status: 'accepted' } })) continue;
    const free = await db.seat.findFirst({
      where: { ...kind, status: 'created', OR: [{ invitedId: null }, { invitedId: memberId }] },
      orderBy: [{ invitedId: 'asc' }, { number: 'desc' }],
    });
    if (!free)
      return tellOfLeftOut(change, membership, term, [
        ...new Set([...seating.leftOut, memberId ?? []].flat()),
      ]);
    const carried = await accept(change, free.id, { memberId, line });
    taken.push(carried);
    await audit(change, {
      action: 'seat.carried-over',
      reason: 'The term had been renewed',
      ...aboutSeat(carried, 'created', 'accepted'),
    });
  }
}
