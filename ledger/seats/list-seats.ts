import type { SeatStatus } from '../../domain/seats/seat.js';
import type { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import { findMember } from '../records/member.js';
import { seatedAt } from '../records/seat-filters.js';
import { SEAT_PEOPLE, toSeat, type StoredSeat } from '../records/seat.js';
import { accessAt, inChapter } from '../records/term-filters.js';
import { termIn, toTerm } from '../records/term.js';
import { visibleSeats, visibleTerms } from '../records/visible.js';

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
  page: ListRequest,
): Promise<Listing<StoredSeat>> {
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
  return listingOf(seats, page, ({ number }) => number);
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
    where: { id: { in: ids }, ...visibleTerms(reading) },
    select: { id: true },
  });
  return new Set(theirs.map(({ id }) => id));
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
    visibleSeats(reading),
  ];
}
