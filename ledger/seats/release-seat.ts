import { Refusal } from '../../domain/refusal.js';
import { hasRunOut } from '../../domain/seats/seat.js';
import { isStopped } from '../../domain/terms/term.js';
import type { Seat as Row } from '../../prisma/database.js';
import { followGroups } from '../groups/record-groups.js';
import { audit } from '../records/audit.js';
import type { Change } from '../records/ledger.js';
import { aboutSeat, findSeat, lockSeat, seatingsOf, type StoredSeat } from '../records/seat.js';
import { fitSeats } from '../records/seats-in-bulk.js';
import { findTerm } from '../records/term.js';

/** Ends a seat now, also on prepaid later terms. For a seat that nobody has, it replaces the code. */
export async function releaseSeat(
  change: Change,
  id: string,
  reason = 'Released',
): Promise<StoredSeat> {
  const { seat, membership } = await lockSeat(change, id);
  if (seat.status === 'canceled') return seat;
  // Or one gift of 30 days could be given again every month.
  if (seat.endsAt && seat.endsAt <= change.now)
    throw new Refusal('conflict', 'seat_used_up', 'This seat has run for all its days.');

  const { memberId, line, planCode } = seat;
  const later = membership.terms.filter(({ position }) => position > seat.term.position);
  const carried =
    memberId && seat.method === 'copy'
      ? await change.db.seat.findMany({
          where: {
            termId: { in: later.map((term) => term.id) },
            memberId,
            status: 'accepted',
            OR: [{ line }, { planCode }],
          },
        })
      : [];
  for (const each of [seat, ...carried]) await replaceSeat(change, each, reason);
  if (memberId) await followGroups(change, [memberId]);
  return findSeat(change, id);
}

/** Cancels one seat and issues another in its place. The caller holds the lock of the term's holder. */
export async function replaceSeat(change: Change, seat: Row, reason: string): Promise<void> {
  const { db, now } = change;
  await db.seat.update({
    where: { id: seat.id },
    data: { status: 'canceled', canceledAt: now, updatedAt: now },
  });
  await audit(change, {
    action: 'seat.released',
    reason,
    ...aboutSeat(seat, seat.status, 'canceled'),
  });
  const term = await findTerm(change, seat.termId);
  const kind = (await seatingsOf(change, [term]))
    .get(term.id)
    ?.kinds.find(({ plan }) => plan === seat.planCode);
  // A cancelled term may be restored, and must then have all its seats.
  if (kind && (isStopped(term) || !hasRunOut(term, now)))
    await fitSeats(change, term, kind, 'In place of a released seat');
}
