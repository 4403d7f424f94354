// A proxy asks at every request. So one statement finds who it is and what they hold, and nothing is remembered.
import type { Access } from '../../domain/groups/answer.js';
import { fetchPrepared, prepared } from '../access/fetch-holdings.js';
import { accessIn } from '../access/read-access.js';
import type { Ledger } from '../records/ledger.js';
import { shared } from '../records/shared-calls.js';

export interface Visitor {
  id: string;
  email: string | null;
  name: string | null;
  access: Access;
}

const KEYS = 'ANY((SELECT $1::text[])::text[])';
const BY_KEY = prepared(
  'access-by-token',
  `SELECT c.key, member.id, json_build_object('id', member.id, 'email', email, 'name', member.name) AS who
   FROM (
     SELECT hash AS key, member_id, revoked_at, expires_at FROM credential WHERE hash = ${KEYS}
     UNION ALL
     SELECT t.key, c.member_id, c.revoked_at, least(c.expires_at, t.expires_at)
     FROM app_token t JOIN credential c ON c.id = t.sign_in_id
     WHERE t.key = ${KEYS} AND (t.is_member_token OR t.key LIKE 'Pass:%')
   ) c JOIN member ON member.id = c.member_id WHERE c.revoked_at IS NULL AND c.expires_at > $2`,
  'm.who,',
);

const fetchWithOthers = shared((ledger, checks: { key: string; at: Date }[]) =>
  fetchPrepared<{ who: Omit<Visitor, 'access'> }>(ledger, BY_KEY, [
    [...new Set(checks.map(({ key }) => key))],
    checks[0]?.at.toISOString(),
  ]),
);

/** `key` is the hash of a member's token, or the key of a pass or an access token. */
export async function readVisitor(
  ledger: Ledger,
  key: string,
  group?: string,
): Promise<Visitor | null> {
  const at = ledger.now();
  const fetched = await fetchWithOthers(ledger, { key, at });
  const who = fetched.rows.get(key)?.[0]?.who;
  const access = accessIn(fetched, key, { at, group });
  return who && access ? { ...who, access } : null;
}
