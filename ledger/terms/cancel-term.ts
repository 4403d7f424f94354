import { cancel } from '../../domain/terms/cancellation.js';
import { layOut } from '../../domain/terms/chain.js';
import { isStopped } from '../../domain/terms/term.js';
import type { Change } from '../records/ledger.js';
import { openTerm } from '../records/membership.js';
import { saveTerms } from '../records/save-terms.js';
import { notVoid, termIn, type StoredTerm } from '../records/term.js';
import { lockSubscription, stopBilling, withAutoRenewal } from '../subscriptions/auto-renewal.js';

export async function cancelTerm(
  change: Change,
  termId: string,
  { when, reason }: { when: 'now' | 'at-end'; reason?: string },
): Promise<StoredTerm> {
  await lockSubscription(change, termId);
  const { membership, term } = await openTerm(change, termId);
  notVoid(term);
  // Cancelling again must not move the moment at which access ended.
  const stopped = isStopped(term) || (term.stopsAt !== null && term.stopsAt <= change.now);
  if (term.cancellation === when) return term;
  const cancelled = stopped ? membership.terms : cancel(membership.terms, term, when, change.now);
  await stopBilling(change, term, membership.terms);
  const terms = await saveTerms(
    change,
    membership,
    layOut(await withAutoRenewal(change, cancelled)),
    {
      action: 'term.cancelled',
      termId: term.id,
      reason: when === 'now' ? 'Cancelled at once' : 'Cancelled at the end of the paid time',
      note: reason,
    },
  );
  return termIn(terms, term.id);
}
