import { Refusal } from '../../domain/refusal.js';
import { restore, undoVoid } from '../../domain/terms/cancellation.js';
import { layOut } from '../../domain/terms/chain.js';
import { isVoid } from '../../domain/terms/term.js';
import { followTerms } from '../applications/follow-terms.js';
import type { Change } from '../records/ledger.js';
import { openTerm } from '../records/membership.js';
import { saveTerms } from '../records/save-terms.js';
import { termIn, type StoredTerm } from '../records/term.js';
import { lockSubscription, resumeBilling, withAutoRenewal } from '../subscriptions/auto-renewal.js';
import { refusePaused, subscriptionOf } from '../subscriptions/subscription-of.js';

/** Undoes a cancellation. What was bought in the meantime queues behind the term again. */
export async function restoreTerm(
  change: Change,
  termId: string,
  request: { reason?: string; keepsBillingOff?: boolean },
): Promise<StoredTerm> {
  await lockSubscription(change, termId);
  const { membership, term } = await openTerm(change, termId);
  if (!term.cancellation) return term;
  if (isVoid(term) && term.origin !== 'given')
    throw new Refusal(
      'conflict',
      'payment_void',
      'Its payment is void or was moved. Restore the payment instead.',
    );
  if (term.cancellation === 'paused' && (await subscriptionOf(change, term))?.running)
    throw refusePaused();
  if (!request.keepsBillingOff) await resumeBilling(change, term, membership.terms);
  const undo = isVoid(term) ? undoVoid : restore;
  const restored = layOut(await withAutoRenewal(change, undo(membership.terms, term)));
  const terms = await saveTerms(change, membership, restored, {
    action: 'term.restored',
    termId: term.id,
    reason: 'The cancellation was undone',
    note: request.reason,
  });
  await followTerms(change, term.memberId);
  return termIn(terms, term.id);
}
