// When each person was a member, as the report and the dashboard both count it.
import { NO_CHAPTER } from '../../domain/config/config.js';
import { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { countedTerms } from './counted-terms.js';
import type { Period } from './period.js';

/** A list has this year's term alone, so "member since" is believed for the time before it. */
export function sinceJoining(reading: Reading, { from, to, eve, close }: Period): Prisma.Sql {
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
