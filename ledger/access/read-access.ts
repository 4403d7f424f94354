import { isUuid } from '../../domain/fields.js';
import { answer, type Access, type AccessQuestion } from '../../domain/groups/answer.js';
import { Refusal } from '../../domain/refusal.js';
import type { Catalogue } from '../config/catalogue.js';
import type { Ledger } from '../ledger.js';
import { byMember, holdingsStatement, toHoldings, type HoldingRow } from './holdings.js';

type Prepared = Record<'open' | 'gated', { name: string; text: string }>;

function prepared(name: string, members: string): Prepared {
  return {
    open: { name, text: holdingsStatement(members, { history: false }) },
    gated: { name: `${name}-gated`, text: holdingsStatement(members, { history: true }) },
  };
}

const BY_ID = prepared('access-by-id', 'm.id = $1::uuid');
const BY_EMAIL = prepared('access-by-email', 'm.email = $1::citext');
const OF_MANY = prepared('access-of-many', 'm.id = ANY($1::uuid[]) OR m.email = ANY($3::citext[])');

/** From dates alone, in one prepared statement, so it is right with every worker stopped. */
export async function readAccess(
  ledger: Ledger,
  member: string,
  question: AccessQuestion,
): Promise<Access> {
  const statement = isUuid(member) ? BY_ID : BY_EMAIL;
  const { rows, catalogue } = await ask(ledger, statement, [member, question.at.toISOString()]);
  if (rows.length === 0) throw Refusal.missing('member', member);
  refuseUnknownGroup(catalogue, question);
  return answer(catalogue, toHoldings(rows), question);
}

/** In the order asked, with null for a name that is nobody's. Also one statement. */
export async function readAccessOfMany(
  ledger: Ledger,
  members: string[],
  question: AccessQuestion,
): Promise<(Access | null)[]> {
  const values = [
    members.filter(isUuid),
    question.at.toISOString(),
    members.filter((name) => !isUuid(name)),
  ];
  const { rows, catalogue } = await ask(ledger, OF_MANY, values);
  if (rows.length > 0) refuseUnknownGroup(catalogue, question);
  const found = new Map<string | undefined, Access>();
  for (const [id, theirs] of byMember(rows)) {
    const access = answer(catalogue, toHoldings(theirs), question);
    found.set(id, access).set(theirs[0]?.email?.toLowerCase(), access);
  }
  return members.map((name) => found.get(name.toLowerCase()) ?? null);
}

/** Grants come from memory. The statement says if they are stale, and only then is it run again. */
async function ask(
  ledger: Ledger,
  statement: Prepared,
  values: unknown[],
): Promise<{ rows: HoldingRow[]; catalogue: Catalogue }> {
  for (
    let catalogue = ledger.lastCatalogue ?? (await ledger.read());
    ;
    catalogue = await ledger.read()
  ) {
    const { rows } = await ledger.database.pool.query<HoldingRow>({
      ...statement[catalogue.gatedSince ? 'gated' : 'open'],
      values,
    });
    if (!rows[0] || rows[0].version === catalogue.version) return { rows, catalogue };
  }
}

// A misspelt group would otherwise lock everyone out without a word.
function refuseUnknownGroup({ config }: Catalogue, { group }: AccessQuestion): void {
  if (group && !config.groups.some(({ code }) => code === group))
    throw Refusal.missing('group', group);
}
