import { isUuid } from '../../domain/fields.js';
import { answer, type Access, type AccessQuestion } from '../../domain/groups/answer.js';
import { Refusal } from '../../domain/refusal.js';
import type { Ledger } from '../records/ledger.js';
import { fetchHoldings, fetchWithOthers, type Fetched } from './fetch-holdings.js';
import { toHoldings } from './holdings.js';

/** From dates alone, in one prepared statement, so it is right with every worker stopped. */
export async function readAccess(
  ledger: Ledger,
  member: string,
  question: AccessQuestion,
): Promise<Access> {
  const fetched = await fetchWithOthers(ledger, { member, at: question.at });
  const access = accessIn(fetched, member, question);
  if (!access) throw Refusal.missing('member', member);
  return access;
}

/** In the order asked, with null for a name that is nobody's. Also one statement. */
export async function readAccessOfMany(
  ledger: Ledger,
  members: string[],
  question: AccessQuestion,
): Promise<(Access | null)[]> {
  const fetched = await fetchHoldings(ledger, members, question.at);
  return members.map((member) => accessIn(fetched, member, question));
}

export function accessIn(
  { stored, rows }: Fetched,
  member: string,
  question: AccessQuestion,
): Access | null {
  const theirs = rows.get(isUuid(member) ? member.toLowerCase() : member);
  if (!theirs) return null;
  // A misspelt group would otherwise lock everyone out without a word.
  const { group } = question;
  if (group && !stored.config.groups.some(({ code }) => code === group))
    throw Refusal.missing('group', group);
  return answer(stored, toHoldings(theirs), question);
}
