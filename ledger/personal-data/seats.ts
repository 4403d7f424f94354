import { allRows } from '../records/lists.js';
import { lockSeat } from '../records/seat.js';
import { listSeats } from '../seats/list-seats.js';
import { replaceSeat } from '../seats/release-seat.js';
import type { Declaration } from './declaration.js';

export const seats = {
  tables: ['Seat', 'Seating'],

  /** Where both records have the same kind of seat on a term, one is released. */
  async merge(change, { from, to }) {
    const { db } = change;
    const status = 'accepted';
    for (const { id, termId, planCode } of await db.seat.findMany({
      where: { memberId: from, status },
    })) {
      if (await db.seat.count({ where: { termId, planCode, memberId: to, status } }))
        await replaceSeat(
          change,
          (await lockSeat(change, id)).seat,
          'Two records of the member were merged',
        );
    }
    await db.seat.updateMany({ where: { memberId: from }, data: { memberId: to } });
    await db.seat.updateMany({ where: { invitedId: from }, data: { invitedId: to } });
    await db.$executeRaw`
      UPDATE seating SET left_out = array_replace(left_out, ${from}::uuid, ${to}::uuid) WHERE ${from}::uuid = ANY(left_out)`;
  },

  export: (reading, { id }) => allRows((list) => listSeats(reading, { member: id }, list)),

  /** Their seats go back to the holders. Seats that others have on their terms run on. */
  async erase(change, { ids }) {
    const { db, now } = change;
    const running = { OR: [{ endsAt: null }, { endsAt: { gt: now } }] };
    const where = { memberId: { in: ids }, status: 'accepted', ...running };
    for (const { id } of await db.seat.findMany({ where }))
      await replaceSeat(change, (await lockSeat(change, id)).seat, 'The member was erased');
    await db.seat.updateMany({ where: { invitedId: { in: ids } }, data: { invitedId: null } });
  },
} satisfies Declaration;
