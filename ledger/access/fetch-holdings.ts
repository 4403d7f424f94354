import { setImmediate } from 'node:timers/promises';
import { earliest } from '../../domain/calendar.js';
import { isUuid } from '../../domain/fields.js';
import type { Catalogue } from '../config/catalogue.js';
import type { Ledger } from '../ledger.js';
import { byMember, holdingsStatement, MEMBERS, type HoldingRow } from './holdings.js';

export interface Fetched {
  catalogue: Catalogue;
  rows: Map<string, HoldingRow[]>;
}

type Prepared = Record<'open' | 'gated', { name: string; text: string }>;

function prepared(name: string, members: string): Prepared {
  return {
    open: { name, text: holdingsStatement(members, { history: false }) },
    gated: { name: `${name}-gated`, text: holdingsStatement(members, { history: true }) },
  };
}

const BY_ID = prepared('access-by-id', MEMBERS.id);
const BY_EMAIL = prepared('access-by-email', MEMBERS.email);
const OF_MANY = prepared('access-of-many', `${MEMBERS.ids} UNION ALL ${MEMBERS.emails}`);

/** Grants come from memory. The statement says if they are stale, and only then is it run again. */
export async function fetchHoldings(
  ledger: Ledger,
  members: string[],
  from: Date,
): Promise<Fetched> {
  const names = [...new Set(members)];
  const [only] = names;
  const at = from.toISOString();
  const [statement, values] =
    only && names.length === 1
      ? [isUuid(only) ? BY_ID : BY_EMAIL, [only, at]]
      : [OF_MANY, [names.filter(isUuid), at, names.filter((name) => !isUuid(name))]];

  let catalogue = ledger.lastCatalogue ?? (await ledger.read());
  for (;;) {
    const query = { ...statement[catalogue.gatedSince ? 'gated' : 'open'], values };
    const { rows } = await ledger.database.pool.query<HoldingRow>(query);
    if (!rows[0] || rows[0].version === catalogue.version)
      return { catalogue, rows: byMember(rows) };
    catalogue = await ledger.read();
  }
}

interface Party {
  members: string[];
  from: Date;
  fetched: Promise<Fetched>;
}

const gathering = new WeakMap<Ledger, Party>();

/**
 * Checks that arrive in one turn of the event loop share a statement, since starting one costs
 * more than reading a member. It starts after they have all arrived, so none gets an old answer.
 */
export function fetchWithOthers(ledger: Ledger, member: string, at: Date): Promise<Fetched> {
  const party: Party = gathering.get(ledger) ?? {
    members: [],
    from: at,
    fetched: setImmediate().then(() => {
      gathering.delete(ledger);
      return fetchHoldings(ledger, party.members, party.from);
    }),
  };
  gathering.set(ledger, party);
  party.members.push(member);
  party.from = earliest(party.from, at);
  return party.fetched;
}
