import type { Prisma } from '../../prisma/database.js';
import { membersInSight, termsInSight } from '../callers/sight.js';
import type { Reading } from '../ledger.js';
import { pageOf, windowOf, type Page, type PageRequest } from '../paging.js';
import { seatedOnDay } from '../seats/list-seats.js';
import { accessOnDay, inChapter } from '../terms/filters.js';
import type { Member } from './find-member.js';

export interface MemberFilter {
  search?: string;
  /** Those who had access at any moment of this day, by a term or a seat. */
  on?: string;
  chapter?: string;
  plan?: string;
}

export async function listMembers(
  reading: Reading,
  filter: MemberFilter,
  page: PageRequest,
): Promise<Page<Member>> {
  const { after, direction, take } = windowOf(page);
  const rows = await reading.db.member.findMany({
    where: {
      number: after,
      mergedIntoId: null,
      AND: [matching(filter.search), holding(reading, filter), membersInSight(reading)],
    },
    orderBy: { number: direction },
    take,
  });
  return pageOf(rows, page, ({ number }) => number);
}

export function matching(search: string | undefined): Prisma.MemberWhereInput {
  if (!search) return {};
  // Prisma passes LIKE's wildcards through.
  const contains = search.replace(/[\\%_]/g, '\\$&');
  return {
    OR: [{ name: { contains, mode: 'insensitive' } }, { email: { contains, mode: 'insensitive' } }],
  };
}

function holding(reading: Reading, { on, chapter, plan }: MemberFilter): Prisma.MemberWhereInput {
  if (!on && !chapter && !plan) return {};
  const place = { AND: [inChapter(chapter), termsInSight(reading)] };
  const term = { planCode: plan, AND: [on ? accessOnDay(reading, on) : {}, place] };
  const seat = { planCode: plan, term: place, AND: on ? seatedOnDay(reading, on) : {} };
  return { OR: [{ terms: { some: term } }, { seats: { some: seat } }] };
}
