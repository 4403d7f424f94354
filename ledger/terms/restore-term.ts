import { layOut } from '../../domain/terms/chain.js';
import { restore } from '../../domain/terms/edit.js';
import type { Change } from '../ledger.js';
import { openTerm } from '../memberships/membership.js';
import { saveTerms } from '../memberships/save-terms.js';
import { resumeBilling, takeSubscriptionTurn, withAutoRenewal } from '../stripe/auto-renewal.js';
import { termIn, type StoredTerm } from './stored-term.js';

/** Undoes a cancellation. What was bought in the meantime queues behind the term again. */
export async function restoreTerm(
  change: Change,
  termId: string,
  request: { reason?: string },
): Promise<StoredTerm> {
  await takeSubscriptionTurn(change, termId);
  const { membership, term } = await openTerm(change, termId);
  if (!term.cancellation) return term;
  await resumeBilling(change, term, membership.terms);
  const restored = layOut(await withAutoRenewal(change, restore(membership.terms, term)));
  const terms = await saveTerms(change, membership, restored, {
    action: 'term.restored',
    termId: term.id,
    reason: 'The cancellation was undone',
    note: request.reason,
  });
  return termIn(terms, term.id);
}
