import { layOutInPlace, withDatedTerm } from '../../domain/terms/chain.js';
import type { Change } from '../records/ledger.js';
import type { StoredTerm } from '../records/term.js';
import { rescheduleTerms } from '../records/reschedule-terms.js';
import { readMembership, type Membership } from '../records/membership.js';
import { saveTerms, type Cause } from '../records/save-terms.js';

interface Move {
  /** As they should stand, which may differ from how `from` has them. */
  terms: StoredTerm[];
  from: Membership;
  to: Membership;
}

/** Takes terms and their managers to another membership. No dates move on either side. */
export async function moveTerms(
  change: Change,
  { terms, from, to }: Move,
  cause: Cause,
): Promise<void> {
  const { db } = change;
  const moves = ({ id }: StoredTerm): boolean => terms.some((term) => term.id === id);
  const managers = await db.manager.findMany({
    where: { membershipId: from.id, memberId: { not: to.memberId } },
  });
  const added = await db.manager.createMany({
    data: managers.map((each) => ({ ...each, membershipId: to.id })),
    skipDuplicates: true,
  });

  const target = await readMembership(change, to.id);
  const known = { ...target, terms: [...target.terms, ...from.terms.filter(moves)] };
  await saveTerms(change, known, terms.reduce(withDatedTerm, target.terms), cause);
  if (added.count > 0) await rescheduleTerms(change, { membershipId: to.id });

  const left = from.terms.filter((term) => !moves(term));
  if (left.length > 0) await saveTerms(change, from, layOutInPlace(left), cause);
  else await db.membership.delete({ where: { id: from.id } });
}
