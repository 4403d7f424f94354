import { covers, unbrokenUntil } from '../../domain/access.js';
import { NO_CHAPTER } from '../../domain/config/config.js';
import { isUuid } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import type { Ledger } from '../ledger.js';

export interface Reason {
  term: string;
  plan: string;
  chapter: string | null;
  inGrace: boolean;
  groups: string[];
  until: Date | null;
}

export interface Access {
  active: boolean;
  groups: string[];
  permissions: string[];
  /** When access next breaks. Null for life, and when there is none. */
  until: Date | null;
  reasons: Reason[];
}

interface Row extends Omit<Reason, 'term' | 'groups'> {
  term: string | null;
  from: Date;
  groups: { code: string; permissions: string[] }[] | null;
}

// Terms that have yet to start come too: they say how long access lasts.
const statement = (member: string): string => `
  SELECT t.id AS term, p.code AS plan, t.chapter_code AS chapter, t.starts_at AS "from",
         t.access_ends_at AS until, coalesce(t.ends_at <= $2, false) AS "inGrace",
         (SELECT json_agg(g) FROM group_grant JOIN member_group g ON g.code = group_code
          WHERE plan_code = p.code) AS groups
  FROM member m
  LEFT JOIN term t ON t.member_id = coalesce(m.merged_into_id, m.id)
    AND coalesce(t.access_ends_at > $2, true)
    AND ($3::text IS NULL OR coalesce(t.chapter_code, '${NO_CHAPTER}') = $3)
  LEFT JOIN LATERAL (
    SELECT coalesce(
      (SELECT from_plan_code FROM plan_change WHERE term_id = t.id AND at > $2 ORDER BY at, id LIMIT 1),
      t.plan_code) AS code) p ON true
  WHERE ${member}`;

const BY_ID = { name: 'access-by-id', text: statement('m.id = $1::uuid') };
const BY_EMAIL = { name: 'access-by-email', text: statement('m.email = $1::citext') };

/** From dates alone, in one prepared statement, so it is right with every worker stopped. */
export async function readAccess(
  ledger: Ledger,
  member: string,
  question: { at: Date; chapter?: string },
): Promise<Access> {
  const { at, chapter = null } = question;
  const { rows } = await ledger.database.pool.query<Row>({
    ...(isUuid(member) ? BY_ID : BY_EMAIL),
    values: [member, at.toISOString(), chapter],
  });
  if (rows.length === 0) throw Refusal.missing('member', member);

  const terms = rows.filter((row): row is Row & { term: string } => row.term !== null);
  const current = terms.filter((row) => covers(row, at));
  const groups = current.flatMap((row) => row.groups ?? []);
  return {
    active: current.length > 0,
    groups: distinct(groups.map(({ code }) => code)),
    permissions: distinct(groups.flatMap(({ permissions }) => permissions)),
    until: current.length > 0 ? unbrokenUntil(terms, at) : null,
    reasons: current.map(({ term, plan, chapter, inGrace, until, groups }) => ({
      term,
      plan,
      chapter,
      inGrace,
      until,
      groups: distinct((groups ?? []).map(({ code }) => code)),
    })),
  };
}

function distinct(names: string[]): string[] {
  return [...new Set(names)].sort();
}
