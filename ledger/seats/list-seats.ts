import { endOfDay, startOfDay, type Day } from '../../domain/calendar.js';
import type { SeatStatus } from '../../domain/seats/seat.js';
import type { Prisma } from '../../prisma/database.js';
import { seatsInSight, termsInSight } from '../callers/sight.js';
import type { Reading } from '../ledger.js';
import { findMember } from '../members/find-member.js';
import { pageOf, windowOf, type Page, type PageRequest } from '../paging.js';
import { accessAt, accessOnDay, inChapter } from '../terms/filters.js';
import { termIn, toTerm } from '../terms/stored-term.js';
import { SEAT_PEOPLE, toSeat, type StoredSeat } from './stored-seat.js';

export interface SeatFilter {
  term?: string;
  /** Who sits in it. */
  member?: string;
  /** Who holds the term that it is on. */
  holder?: string;
  status?: SeatStatus;
  plan?: string;
  chapter?: string;
}

export async function listSeats(
  reading: Reading,
  filter: SeatFilter,
  page: PageRequest,
): Promise<Page<StoredSeat>> {
  const { after, direction, take } = windowOf(page);
  const rows = await reading.db.seat.findMany({
    where: { number: after, AND: await seatsWhere(reading, filter) },
    include: SEAT_PEOPLE,
    orderBy: { number: direction },
    take,
  });
  // Read apart, or a company's one term would come again with each of its seats.
  const ids = [...new Set(rows.map(({ termId }) => termId))];
  const terms = (await reading.db.term.findMany({ where: { id: { in: ids } } })).map(toTerm);
  const seats = rows.map((row) => toSeat({ ...row, term: termIn(terms, row.termId) }));
  return pageOf(seats, page, ({ number }) => number);
}

/** The seats that give access now, by whether reports count them as paid, and those still free. */
export async function countSeats(
  reading: Reading,
  filter: SeatFilter,
): Promise<Record<'paid' | 'unpaid' | 'free', number>> {
  const { db, now } = reading;
  const where = await seatsWhere(reading, filter);
  const count = (...more: Prisma.SeatWhereInput[]): Promise<number> =>
    db.seat.count({ where: { AND: [...where, ...more] } });
  const giving = seatedAt(now);
  return {
    paid: await count(giving, { paid: true }),
    unpaid: await count(giving, { paid: false }),
    free: await count({
      status: 'created',
      term: accessAt(now),
      OR: [{ codeExpiresAt: null }, { codeExpiresAt: { gt: now } }],
    }),
  };
}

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

/** A code is as good as the seat, so only those who may hand the seat out see it. */
export async function termsWithOpenCodes(
  reading: Reading,
  seats: StoredSeat[],
): Promise<Set<string>> {
  const { db, viewer } = reading;
  const ids = [...new Set(seats.map(({ termId }) => termId))];
  if (!viewer?.memberId)
    return new Set(!viewer || viewer.scopes.includes('seats:write') ? ids : []);
  const theirs = await db.term.findMany({
    where: { id: { in: ids }, ...termsInSight(reading) },
    select: { id: true },
  });
  return new Set(theirs.map(({ id }) => id));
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

async function seatsWhere(reading: Reading, filter: SeatFilter): Promise<Prisma.SeatWhereInput[]> {
  const idOf = async (name?: string): Promise<string | undefined> =>
    name && (await findMember(reading, name)).id;
  return [
    {
      termId: filter.term,
      status: filter.status,
      planCode: filter.plan,
      memberId: await idOf(filter.member),
    },
    { term: { memberId: await idOf(filter.holder), ...inChapter(filter.chapter) } },
    seatsInSight(reading),
  ];
}
