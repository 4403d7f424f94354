import { isUuid } from '../../domain/fields.js';
import type { Ledger } from '../records/ledger.js';
import { shared } from '../records/shared-calls.js';
import type { StoredConfig } from '../records/stored-config.js';
import { byMember, holdingsStatement, MEMBERS, type HoldingRow } from './holdings.js';

export interface Fetched<Also = unknown> {
  stored: StoredConfig;
  rows: Map<string, (HoldingRow & Also)[]>;
}

type Prepared = Record<'open' | 'gated', { name: string; text: string }>;

export function prepared(name: string, members: string, also?: string): Prepared {
  return {
    open: { name, text: holdingsStatement(members, { history: false, also }) },
    gated: { name: `${name}-gated`, text: holdingsStatement(members, { history: true, also }) },
  };
}

const BY_ID = prepared('access-by-id', MEMBERS.id);
const BY_EMAIL = prepared('access-by-email', MEMBERS.email);
const OF_MANY = prepared('access-of-many', `${MEMBERS.ids} UNION ALL ${MEMBERS.emails}`);

export function fetchHoldings(ledger: Ledger, members: string[], from: Date): Promise<Fetched> {
  const names = [...new Set(members)];
  const [only] = names;
  const at = from.toISOString();
  const [statement, values] =
    only && names.length === 1
      ? [isUuid(only) ? BY_ID : BY_EMAIL, [only, at]]
      : [OF_MANY, [names.filter(isUuid), at, names.filter((name) => !isUuid(name))]];
  return fetchPrepared(ledger, statement, values);
}

/** Grants come from memory. The statement says if they are stale, and only then is it run again. */
export async function fetchPrepared<Also>(
  ledger: Ledger,
  statement: Prepared,
  values: unknown[],
): Promise<Fetched<Also>> {
  let stored = ledger.lastConfig ?? (await ledger.read());
  for (;;) {
    const query = { ...statement[stored.gatedSince ? 'gated' : 'open'], values };
    const { rows } = await ledger.database.pool.query<HoldingRow & Also>(query);
    if (!rows[0] || rows[0].version === stored.version) return { stored, rows: byMember(rows) };
    stored = await ledger.read();
  }
}

/** For one check, which shares its statement with those that arrive beside it. */
export const fetchWithOthers = shared((ledger, checks: { member: string; at: Date }[]) =>
  fetchHoldings(
    ledger,
    checks.map(({ member }) => member),
    new Date(Math.min(...checks.map(({ at }) => at.getTime()))),
  ),
);
