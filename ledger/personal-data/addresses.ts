import type { Reading } from '../records/ledger.js';
import type { Address } from './declaration.js';

interface Use {
  email: string;
  theirs: boolean;
  /** Null while it is in use. */
  leftAt: Date | null;
}

/** Every email that a person has had. One that has changed hands is theirs only for their time. */
export async function addressesOf({ db }: Reading, ids: string[]): Promise<Address[]> {
  // Earlier addresses are remembered by the audit log alone.
  const uses = await db.$queryRaw<Use[]>`
    WITH uses AS (
      SELECT email, id AS member_id, NULL::timestamptz AS left_at FROM member
      UNION ALL
      SELECT email, NULL, NULL FROM staff
      UNION ALL
      SELECT coalesce(personal #>> '{email,from}', personal #>> '{duplicate,from,email}')::citext, member_id, at
      FROM audit_entry WHERE action IN ('member.edited', 'member.merged'))
    SELECT lower(email::text) AS email, coalesce(member_id = ANY(${ids}::uuid[]), false) AS theirs, left_at AS "leftAt"
    FROM uses WHERE email IN (SELECT email FROM uses WHERE member_id = ANY(${ids}::uuid[]))`;

  const time = ({ leftAt }: Use): number => leftAt?.getTime() ?? Infinity;
  return uses
    .filter(({ theirs }) => theirs)
    .map((own) => {
      const others = uses.filter(({ email, theirs }) => email === own.email && !theirs);
      const before = others.filter((other) => time(other) < time(own));
      return {
        email: own.email,
        since: before.length > 0 ? new Date(Math.max(...before.map(time))) : null,
        until: others.length > before.length ? own.leftAt : null,
      };
    });
}
