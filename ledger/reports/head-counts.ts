// Who was a member, who came and who went. A count and its list read the same rows, so they agree.
import { startOfDay } from '../../domain/calendar.js';
import { NO_CHAPTER } from '../../domain/config/config.js';
import { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import { countedTerms, queryAll } from './counted-terms.js';
import type { Period } from './period.js';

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

/** A list has this year's term alone, so "member since" is believed for the time before it. */
function sinceJoining(reading: Reading, { from, to, eve, close }: Period): Prisma.Sql {
  // About noon, which is the same day whatever the clocks did in between.
  const noon = Prisma.sql`${eve}::timestamptz + (joined_on::date - ${from}::text::date + 0.5) * interval '24 hours'`;
  return Prisma.sql`
    SELECT member_id, plan, chapter, least(since, joined) AS since, until, seated, imported
    FROM (${spans(reading)}) span LEFT JOIN (
      SELECT m.id, least(${noon}, ${close}) AS joined, min(t.ends_at) AS first_end
      FROM member m LEFT JOIN term t ON t.member_id = m.id AND t.cancellation IS DISTINCT FROM 'void'
      WHERE joined_on <= ${to} GROUP BY m.id
    ) j ON j.id = member_id AND imported AND since <= ${reading.now} AND (first_end <= since) IS NOT TRUE
    WHERE since < until`;
}

/** Each stretch of access on one plan: `accessAt` and `seatedAt` as dates. A test holds them together. */
function spans(reading: Reading): Prisma.Sql {
  const chapter = Prisma.sql`coalesce(t.chapter_code, ${NO_CHAPTER})`;
  return Prisma.sql`
    SELECT t.member_id, coalesce(c.plan, t.plan_code) AS plan, ${chapter} AS chapter,
           greatest(t.starts_at, c.since) AS since, least(t.access_ends_at, c.until, 'infinity') AS until,
           false AS seated, t.source = 'legacy' AND c.since IS NULL AS imported
    FROM ${countedTerms(reading)} t LEFT JOIN (
      SELECT term_id, from_plan_code, lag(at) OVER (PARTITION BY term_id ORDER BY at, id), at FROM plan_change
      UNION ALL
      SELECT term_id, NULL, max(at), NULL FROM plan_change GROUP BY term_id
    ) c (term_id, plan, since, until) ON c.term_id = t.id
    UNION ALL
    SELECT s.member_id, s.plan_code, ${chapter},
           greatest(s.seated_at, CASE WHEN s.ends_at IS NULL THEN t.starts_at END),
           least(s.canceled_at, s.ends_at, 'infinity',
                 CASE WHEN s.ends_at IS NULL THEN t.access_ends_at
                      WHEN t.cancellation IS DISTINCT FROM 'at-end' THEN t.stops_at END),
           -- Someone who is given a seat after the import is a newcomer.
           true, t.source = 'legacy' AND s.seated_at < t.created_at + interval '1 day'
    FROM seat s JOIN ${countedTerms(reading)} t ON t.id = s.term_id
    WHERE s.member_id IS NOT NULL AND s.seated_at IS NOT NULL`;
}
