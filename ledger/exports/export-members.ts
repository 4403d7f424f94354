// Members and terms as CSV that imports again. Each page is read only when the last has been taken.
import type { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { findMember } from '../records/member.js';
import { visibleMembers } from '../records/visible.js';
import { judgedAt, termsWhere, type TermFilter } from '../terms/list-terms.js';
import { inPages } from './in-pages.js';
import { headerOf, memberRow, seatRow, termRow, type SeatOnTerm } from './member-rows.js';

const TIES = {
  stripeCustomers: { select: { id: true }, orderBy: { id: 'asc' } },
  contact: { select: { email: true } },
} as const;

/** Member by member, a row for each term and seat. With no filter, also those who have neither. */
export async function exportMembers(
  reading: Reading,
  filter: TermFilter,
  who: Prisma.MemberWhereInput = {},
): Promise<AsyncIterable<string>> {
  const { db } = reading;
  const { at, member, ...rest } = filter;
  const everyone = Object.values(rest).every((value) => value === undefined);
  const conditions = await termsWhere(reading, { ...rest, at });
  const id = member ? (await findMember(reading, member)).id : undefined;
  const judged = judgedAt(reading, filter);

  return inPages(headerOf(reading.config), async (window) => {
    const members = await db.member.findMany({
      ...window,
      where: {
        ...window.where,
        id,
        mergedIntoId: null,
        erasedAt: null,
        AND: [visibleMembers(reading), who],
      },
      include: TIES,
    });
    const memberId = { in: members.map((each) => each.id) };
    const terms = byMember(
      await db.term.findMany({
        where: { memberId, AND: conditions },
        include: { seating: { select: { mix: true } } },
        orderBy: [{ position: 'asc' }, { number: 'asc' }],
      }),
    );
    const seats = byMember(await liveSeats(reading, { memberId, term: { AND: conditions } }));
    const rows = members.flatMap((holder) => {
      const theirs = [
        ...(terms.get(holder.id) ?? []).map((term) => termRow(reading, holder, term, judged)),
        ...(seats.get(holder.id) ?? []).map((seat) => seatRow(reading, holder, seat)),
      ];
      return theirs.length === 0 && everyone ? [memberRow(reading, holder)] : theirs;
    });
    return { rows, last: members.at(-1) };
  });
}

/** Term by term in the order in which they were made, those of erased members included. */
export async function exportTerms(
  reading: Reading,
  filter: TermFilter,
): Promise<AsyncIterable<string>> {
  const conditions = await termsWhere(reading, filter);
  const judged = judgedAt(reading, filter);
  return inPages(headerOf(reading.config), async (window) => {
    const terms = await reading.db.term.findMany({
      ...window,
      where: { ...window.where, AND: conditions },
      include: { member: { include: TIES }, seating: { select: { mix: true } } },
    });
    const rows = terms.map((term) => termRow(reading, term.member, term, judged));
    return { rows, last: terms.at(-1) };
  });
}

/** Taken seats on terms that still run. Of one that carries over, the first stands for the rest. */
async function liveSeats(
  { db, now }: Reading,
  where: Prisma.SeatWhereInput,
): Promise<SeatOnTerm[]> {
  const running = { OR: [{ accessEndsAt: null }, { accessEndsAt: { gt: now } }] };
  const seats = await db.seat.findMany({
    where: {
      status: 'accepted',
      term: { ...running, member: { erasedAt: null } },
      OR: [{ endsAt: null }, { endsAt: { gt: now } }],
      AND: where,
    },
    include: { term: { select: { endsAt: true } } },
    orderBy: { number: 'asc' },
  });
  const lines = new Set<string>();
  return seats.filter(({ line }) => !lines.has(line) && lines.add(line));
}

function byMember<Row extends { memberId: string | null }>(rows: Row[]): Map<string | null, Row[]> {
  const grouped = new Map<string | null, Row[]>();
  for (const row of rows) grouped.set(row.memberId, [...(grouped.get(row.memberId) ?? []), row]);
  return grouped;
}
