import { endOfDay, startOfDay, type Day } from '../../domain/calendar.js';
import type { Prisma } from '../../prisma/database.js';
import type { Reading } from './ledger.js';
import { accessAt, accessOnDay } from './term-filters.js';

export function seatedAt(at: Date): Prisma.SeatWhereInput {
  return seatedDuring({ from: at, until: new Date(at.getTime() + 1) }, accessAt(at));
}

/** Seats that gave access at any moment of a day. */
export function seatedOnDay(reading: Reading, day: Day): Prisma.SeatWhereInput {
  const { timeZone } = reading.config.organisation;
  return seatedDuring(
    { from: startOfDay(day, timeZone), until: endOfDay(day, timeZone) },
    accessOnDay(reading, day),
  );
}

function seatedDuring(
  { from, until }: { from: Date; until: Date },
  termRuns: Prisma.TermWhereInput,
): Prisma.SeatWhereInput {
  const notStopped = {
    OR: [{ stopsAt: null }, { stopsAt: { gt: from } }, { cancellation: 'at-end' }],
  };
  return {
    seatedAt: { lt: until },
    AND: [
      { OR: [{ canceledAt: null }, { canceledAt: { gt: from } }] },
      {
        OR: [
          { endsAt: null, term: termRuns },
          { endsAt: { gt: from }, term: notStopped },
        ],
      },
    ],
  };
}
