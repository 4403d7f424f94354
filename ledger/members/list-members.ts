import type { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import type { Member } from '../records/member.js';
import { seatedOnDay } from '../records/seat-filters.js';
import { accessOnDay, inChapter, NOT_VOID } from '../records/term-filters.js';
import { visibleMembers, visibleTerms } from '../records/visible.js';
import { matching, type MemberSearch } from './search.js';

export interface MemberFilter extends MemberSearch {
  /** Those who had access at any moment of this day, by a term or a seat. */
  on?: string;
  chapter?: string;
  plan?: string;
}

export async function listMembers(
  reading: Reading,
  filter: MemberFilter,
  page: ListRequest,
): Promise<Listing<Member>> {
  const { after, direction, take } = windowOf(page);
  const rows = await reading.db.member.findMany({
    where: {
      number: after,
      mergedIntoId: null,
      AND: [await matching(reading, filter), holding(reading, filter), visibleMembers(reading)],
    },
    orderBy: { number: direction },
    take,
  });
  return listingOf(rows, page, ({ number }) => number);
}

function holding(reading: Reading, { on, chapter, plan }: MemberFilter): Prisma.MemberWhereInput {
  if (!on && !chapter && !plan) return {};
  const place = { AND: [NOT_VOID, inChapter(chapter), visibleTerms(reading)] };
  const term = { planCode: plan, AND: [on ? accessOnDay(reading, on) : {}, place] };
  const seat = { planCode: plan, term: place, AND: on ? seatedOnDay(reading, on) : {} };
  return { OR: [{ terms: { some: term } }, { seats: { some: seat } }] };
}
