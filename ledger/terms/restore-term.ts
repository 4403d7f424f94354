import { layOut } from '../../domain/terms/chain.js';
import { restore } from '../../domain/terms/edit.js';
import type { Change } from '../records/ledger.js';
import { openTerm } from '../records/membership.js';
import { saveTerms } from '../records/save-terms.js';
import { resumeBilling, lockSubscription, withAutoRenewal } from '../subscriptions/auto-renewal.js';
import { termIn, type StoredTerm } from '../records/term.js';

/** Undoes a cancellation. What was bought in the meantime queues behind the term again. */
export async function restoreTerm(
  change: Change,
  termId: string,
  request: { reason?: string },
): Promise<StoredTerm> {
  await lockSubscription(change, termId);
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
