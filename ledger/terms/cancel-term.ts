import { cancel } from '../../domain/terms/edit.js';
import { isStopped } from '../../domain/terms/term.js';
import type { Change } from '../ledger.js';
import { openTerm } from '../memberships/membership.js';
import { saveTerms } from '../memberships/save-terms.js';
import { termIn, type StoredTerm } from './stored-term.js';

export async function cancelTerm(
  change: Change,
  termId: string,
  { when, reason }: { when: 'now' | 'at-end'; reason?: string },
): Promise<StoredTerm> {
  const { membership, term } = await openTerm(change, termId);
  // Cancelling again must not move the moment at which access ended.
  const stopped = isStopped(term) || (term.stopsAt !== null && term.stopsAt <= change.now);
  if (stopped || term.cancellation === when) return term;
  const terms = await saveTerms(
    change,
    membership,
    cancel(membership.terms, term, when, change.now),
    {
      action: 'term.cancelled',
      termId: term.id,
      reason: when === 'now' ? 'Cancelled at once' : 'Cancelled at the end of the paid time',
      note: reason,
    },
  );
  return termIn(terms, term.id);
}
