// Who was a member, who came and who went. A count and its list read the same rows, so they agree.
import { startOfDay } from '../../domain/calendar.js';
import { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import { queryAll } from './counted-terms.js';
import type { Period } from './period.js';
import { sinceJoining } from './spans.js';

/** For each figure: whom it counts, and whether under the first or the last place that they held. */
const RULES = {
  start: ['at_start', 'first'],
  joined: ['arrived AND NOT known', 'first'],
  rejoined: ['arrived AND known', 'first'],
  left: ['present AND NOT at_end', 'last'],
  end: ['at_end', 'last'],
  'plan-in': ['present AND first_plan <> last_plan', 'last'],
  'plan-out': ['present AND first_plan <> last_plan', 'first'],
  'chapter-in': ['present AND first_chapter <> last_chapter', 'last'],
  'chapter-out': ['present AND first_chapter <> last_chapter', 'first'],
  stayed: ['at_start AND at_end', 'last'],
  ever: ['true', 'last'],
  imported: ['arrived AND imported', 'first'],
} as const;

export type Figure = keyof typeof RULES;
export const FIGURES = Object.keys(RULES) as Figure[];

interface Counted {
  figure: Figure;
  plan: string;
  chapter: string;
  /** Of joining. The `oldestYear` stands for all before it too. */
  year: number;
}

export type Selection = Pick<Counted, 'figure'> & Partial<Counted>;
export type HeadCount = Counted & { count: number };

export interface CountedMember extends Counted {
  id: string;
  number: number;
  name: string | null;
  email: string | null;
  erasedAt: Date | null;
  /** Why they left, if staff recorded it by the period's end. */
  reason: string | null;
  /** When they first had access in the period, and when they lost it, if they had by its end. */
  since: Date | null;
  until: Date | null;
}

export function oldestYear({ to }: Period): number {
  return Number(to.slice(0, 4)) - 10;
}

/** In one statement, so that they add up whatever is recorded meanwhile. */
export function readHeadCounts(reading: Reading, period: Period): Promise<HeadCount[]> {
  return queryAll(
    reading,
    Prisma.sql`
    SELECT figure, plan, chapter, year, count(*)::int FROM (${counted(reading, period, FIGURES)}) c
    GROUP BY figure, plan, chapter, year`,
  );
}

export async function listCounted(
  reading: Reading,
  period: Period,
  { figure, plan, chapter, year }: Selection,
  page: ListRequest,
): Promise<Listing<CountedMember> & { count: number }> {
  const { after, take } = windowOf(page);
  const rows = await reading.db.$queryRaw<(CountedMember & { count: number })[]>`
    SELECT * FROM (
      SELECT *, count(*) OVER ()::int FROM (${counted(reading, period, [figure])}) c
      WHERE plan = coalesce(${plan ?? null}, plan) AND chapter = coalesce(${chapter ?? null}, chapter)
        AND year = coalesce(${year ?? null}, year)
    ) selected WHERE number > ${after.gt ?? 0} ORDER BY number LIMIT ${take}`;
  return { ...listingOf(rows, page, ({ number }) => number), count: rows[0]?.count ?? 0 };
}

/** A row for each person in each of these figures. */
function counted(reading: Reading, period: Period, figures: Figure[]): Prisma.Sql {
  const { plans, organisation } = reading.config;
  const { from, eve, close } = period;
  const oldest = oldestYear(period);
  // PostgreSQL may not know the club's zone by the same name, so it is given the years' starts.
  const newYears = Array.from({ length: 10 }, (_, index) =>
    startOfDay(`${oldest + index + 1}-01-01`, organisation.timeZone).toISOString(),
  );
  // Of two places that are held at once, the same one always wins, or its holder would seem to move.
  const precedence = Prisma.sql`seated, array_position(${plans.map(({ code }) => code)}::text[], plan), chapter`;
  const first = Prisma.sql`ORDER BY until <= ${eve}, greatest(since, ${eve}), ${precedence}`;
  const last = Prisma.sql`ORDER BY least(until, ${new Date(close.getTime() + 1)}) DESC, ${precedence}`;
  const rules = figures.map((figure) => {
    const [counts, place] = RULES[figure];
    return Prisma.raw(`('${figure}', ${counts}, ${place}_plan, ${place}_chapter)`);
  });
  return Prisma.sql`
    WITH person AS (
      SELECT member_id, min(since) AS first_ever, max(until) AS until,
             min(since) FILTER (WHERE until > ${eve}) AS since,
             min(since) FILTER (WHERE imported) AS first_imported,
             (array_agg(plan ${first}))[1] AS first_plan, (array_agg(chapter ${first}))[1] AS first_chapter,
             (array_agg(plan ${last}))[1] AS last_plan, (array_agg(chapter ${last}))[1] AS last_chapter
      FROM (${sinceJoining(reading, period)}) span WHERE since <= ${close} GROUP BY member_id
    )
    SELECT figure, plan, chapter, m.id, m.number, m.name, m.email::text, m.erased_at AS "erasedAt",
           since, CASE WHEN NOT at_end THEN until END AS until,
           CASE WHEN m.left_at <= ${close} THEN m.left_reason END AS reason,
           greatest(${oldest}::int, least(left(joined_on, 4)::int,
             ${oldest}::int + width_bucket(first_ever, ${newYears}::timestamptz[]))) AS year
    FROM person JOIN member m ON m.id = member_id,
    LATERAL (
      SELECT since <= ${eve} AS at_start, since > ${eve} AS arrived, until > ${eve} AS present,
             until > ${close} AS at_end, first_ever <= ${eve} OR (joined_on < ${from}) IS TRUE AS known,
             first_imported = since AND (joined_on >= ${from}) IS NOT TRUE AS imported
    ) facts,
    LATERAL (VALUES ${Prisma.join(rules)}) rule (figure, counts, plan, chapter)
    WHERE counts`;
}
