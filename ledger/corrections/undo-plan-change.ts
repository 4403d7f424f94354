import { Refusal } from '../../domain/refusal.js';
import type { Change } from '../records/ledger.js';
import { addCredit } from '../records/member-credit.js';
import { lockMember } from '../records/member.js';
import { openTerm } from '../records/membership.js';
import { findTerm, notVoid, type StoredTerm } from '../records/term.js';
import type { Correction } from './correction.js';
import { changesInForce, dropPlanChanges } from './plan-changes.js';
import { voidPayment } from './void-payment.js';

/** Takes back a term's latest change of plan, with its credit. What was paid offline for it is voided. */
export async function undoPlanChange(
  outer: Change,
  termId: string,
  request: Correction,
): Promise<StoredTerm> {
  const change = { ...outer, quiet: true };
  const { membership, term } = await openTerm(change, termId);
  if (term.origin === 'billed')
    throw new Refusal(
      'conflict',
      'billed_by_stripe',
      'Stripe bills this term, so change its subscription back instead.',
    );
  const [replaced] = notVoid(term).replaces;
  const last =
    (await changesInForce(change, term.id)).at(-1) ??
    (replaced && (await changesInForce(change, replaced)).at(-1));
  if (!last)
    throw new Refusal('conflict', 'plan_not_changed', "This term's plan has not been changed.");
  if (last.paymentId) {
    await voidPayment(outer, last.paymentId, request);
    return findTerm(change, last.termId);
  }

  const why = { reason: 'The change of plan was undone', note: request.reason };
  const { credit } = await lockMember(change, term.memberId);
  if (credit < last.credited)
    throw new Refusal(
      'conflict',
      'credit_already_spent',
      'The credit that it gave has been spent. Void that purchase first.',
    );
  await addCredit(change, -Number(last.credited), {
    ...why,
    memberId: term.memberId,
    termId: term.id,
  });
  return dropPlanChanges(change, membership, term, [last], why);
}
