import { moveBetween } from '../../domain/terms/move.js';
import type { Change } from './ledger.js';
import { readMembership, type Membership } from './membership.js';
import { rescheduleTerms } from './reschedule-terms.js';
import { saveTerms, type Cause } from './save-terms.js';
import type { StoredTerm } from './term.js';

interface Move {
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
  const ids = terms.map(({ id }) => id);
  const merged = from.memberId !== to.memberId;
  const moved = moveBetween({ from: from.terms, to: to.terms }, ids, { merged });
  await saveMove(change, { from, to }, moved, cause);
}

/** Stores two memberships' terms, some of which have gone from one to the other. */
export async function saveMove(
  change: Change,
  { from, to }: Omit<Move, 'terms'>,
  terms: Record<'from' | 'to', StoredTerm[]>,
  cause: Cause,
): Promise<void> {
  const { db } = change;
  const managers = await db.manager.findMany({
    where: { membershipId: from.id, memberId: { not: to.memberId } },
  });
  const added = await db.manager.createMany({
    data: managers.map((each) => ({ ...each, membershipId: to.id })),
    skipDuplicates: true,
  });

  // Saving one side may tell a tied term on the other, so those that stay go first.
  const stays = ({ id }: StoredTerm): boolean => terms.from.some((term) => term.id === id);
  await saveTerms(change, { ...from, terms: from.terms.filter(stays) }, terms.from, cause);
  const target = await readMembership(change, to.id);
  const known = {
    ...target,
    terms: [...target.terms, ...from.terms.filter((term) => !stays(term))],
  };
  await saveTerms(change, known, terms.to, cause);
  if (added.count > 0) await rescheduleTerms(change, { membershipId: to.id });
  if (terms.from.length === 0) await db.membership.delete({ where: { id: from.id } });
}
