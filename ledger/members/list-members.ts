import type { Prisma } from '../../prisma/database.js';
import type { Reading } from '../ledger.js';
import { pageOf, windowOf, type Page, type PageRequest } from '../paging.js';
import { accessOnDay, inChapter } from '../terms/filters.js';
import type { Member } from './find-member.js';

export interface MemberFilter {
  search?: string;
  /** Those who had access at any moment of this day. */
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
      AND: [matching(filter.search), holding(reading, filter)],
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
  const AND = [on ? accessOnDay(reading, on) : {}, inChapter(chapter), { planCode: plan }];
  return { terms: { some: { AND } } };
}
