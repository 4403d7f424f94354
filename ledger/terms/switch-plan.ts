import type { CreditRule } from '../../domain/payments/credit.js';
import { swap } from '../../domain/terms/chain.js';
import { followTerms } from '../applications/follow-terms.js';
import { asJson, type Change } from '../records/ledger.js';
import type { Membership } from '../records/membership.js';
import { saveTerms, type Cause } from '../records/save-terms.js';
import { termIn, type StoredTerm } from '../records/term.js';

/** Puts a term on another plan of its track from `at`. Its dates stay. */
export async function switchPlan(
  change: Change,
  membership: Membership,
  {
    term,
    plan,
    at,
    credit,
  }: { term: StoredTerm; plan: string; at: Date; credit?: { rule: CreditRule; amount: number } },
  cause: Omit<Cause, 'action'>,
): Promise<StoredTerm> {
  await change.db.planChange.create({
    data: {
      termId: term.id,
      at,
      fromPlanCode: term.planCode,
      toPlanCode: plan,
      paymentId: cause.paymentId,
      credited: credit?.amount,
      creditRule: credit && asJson(credit.rule),
    },
  });
  const terms = swap(membership.terms, { ...term, planCode: plan, nextPlanCode: null });
  const saved = await saveTerms(change, membership, terms, {
    ...cause,
    action: 'term.plan-changed',
    termId: term.id,
  });
  await followTerms(change, term.memberId);
  return termIn(saved, term.id);
}
