// The one statement behind every question about access. It gives dates; the rules are in domain/groups.
import type { Holdings } from '../../domain/groups/answer.js';
import type { Source } from '../../domain/groups/stretches.js';
import type { Reading } from '../records/ledger.js';

export interface HoldingRow extends Omit<Source, 'kind' | 'earlierPlans'> {
  /** The id or the email that was asked about. */
  member: string;
  /** Of the configuration, so that the caller can tell whether the grants that it knows still stand. */
  version: string | null;
  kind: Source['kind'] | 'admitted' | 'vetoed' | null;
  earlier: [plan: string, until: string][] | null;
  source: string | null;
}

const PAID_UNTIL = 'CASE WHEN t.auto_renews THEN t.ends_at + t.settle::interval ELSE t.ends_at END';

// Each gives the name that was asked about and the member, who may have been merged into another.
// A list is hidden in a subquery, or PostgreSQL would plan again for every length.
const named = (name: string): string => `SELECT ${name}, coalesce(merged_into_id, id) FROM member`;
export const MEMBERS = {
  id: `${named('id::text')} WHERE id = $1::uuid`,
  email: `${named('$1::text')} WHERE email = $1::text::citext`,
  ids: `${named('id::text')} WHERE id = ANY((SELECT $1::uuid[])::uuid[])`,
  emails: `${named('asked')} JOIN unnest((SELECT $3::text[])) asked ON email = asked::citext`,
};

const RECORDS = `
  UNION ALL
  SELECT CASE WHEN admitted THEN 'admitted' ELSE 'vetoed' END, id, term_id, plan_code, group_code,
         NULL, since, ended_at, NULL, NULL, false, NULL, source_id
  FROM group_record WHERE member_id = m.id AND coalesce(ended_at > $2, true)`;

/**
 * `$2` is the instant. What has yet to start comes too: it says how long access lasts. With
 * `history`, so do the records and what has ended, which say whether a run has had a break.
 * `also` selects further columns of `members`.
 */
export function holdingsStatement(
  members: string,
  { history, also = '' }: { history: boolean; also?: string },
): string {
  return `
  SELECT m.name AS member, ${also} (SELECT version FROM configuration WHERE id = 1), h.*
  FROM (${members}) m (name, id) LEFT JOIN LATERAL (
    SELECT 'term' AS kind, t.id, t.id AS term, t.plan_code AS plan, NULL AS "group",
           t.chapter_code AS chapter, t.starts_at AS "from", t.access_ends_at AS until,
           t.ends_at AS "endsAt", ${PAID_UNTIL} AS "paidUntil", t.trial,
           to_json(nullif(ARRAY(
             SELECT json_build_array(from_plan_code, at)::text FROM plan_change
             WHERE term_id = t.id ORDER BY at, id), '{}')::json[]) AS earlier,
           NULL::uuid AS source
    FROM term t WHERE t.member_id = m.id
    UNION ALL
    SELECT 'seat', s.id, t.id, s.plan_code, NULL, t.chapter_code,
           CASE WHEN s.ends_at IS NULL THEN greatest(s.seated_at, t.starts_at) ELSE s.seated_at END,
           least(s.canceled_at, s.ends_at, CASE WHEN s.ends_at IS NULL THEN t.access_ends_at
                                                WHEN t.cancellation <> 'at-end' THEN t.stops_at END),
           CASE WHEN s.ends_at IS NULL THEN t.ends_at END,
           CASE WHEN s.ends_at IS NULL THEN ${PAID_UNTIL} END, t.trial, NULL, NULL
    FROM seat s JOIN term t ON t.id = s.term_id WHERE s.member_id = m.id
    UNION ALL
    SELECT kind, id, term_id, NULL, group_code, NULL, since, ended_at, NULL, NULL, false, NULL, NULL
    FROM assignment WHERE member_id = m.id
    ${history ? RECORDS : ''}
  ) h ON ${history ? 'true' : 'coalesce(h.until > $2, true)'}`;
}

export function toHoldings(rows: HoldingRow[]): Holdings {
  const holdings: Holdings = { sources: [], records: [] };
  for (const row of rows) {
    const { kind, earlier, group, source } = row;
    if (kind === 'admitted' || kind === 'vetoed') {
      if (group && source)
        holdings.records.push({ ...row, group, source, admitted: kind === 'admitted' });
    } else if (kind) {
      const earlierPlans = (earlier ?? []).map(([plan, until]) => ({
        plan,
        until: new Date(until),
      }));
      holdings.sources.push({ ...row, kind, earlierPlans });
    }
  }
  return holdings;
}

export function byMember<Row extends HoldingRow>(rows: Row[]): Map<string, Row[]> {
  const members = new Map<string, Row[]>();
  for (const row of rows) {
    const theirs = members.get(row.member);
    if (theirs) theirs.push(row);
    else members.set(row.member, [row]);
  }
  return members;
}

const OF_IDS = holdingsStatement(MEMBERS.ids, { history: true });

/** With history, and inside the caller's transaction if there is one. */
export async function holdingsOf(
  { db }: Reading,
  ids: string[],
  at: Date,
): Promise<Map<string, Holdings>> {
  const rows = await db.$queryRawUnsafe<HoldingRow[]>(OF_IDS, ids, at);
  return new Map([...byMember(rows)].map(([id, theirs]) => [id, toHoldings(theirs)]));
}
