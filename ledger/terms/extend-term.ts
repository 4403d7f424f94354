import { inWords } from '../../domain/calendar.js';
import { extend } from '../../domain/terms/edit.js';
import type { Change } from '../ledger.js';
import { openTerm } from '../memberships/membership.js';
import { saveTerms } from '../memberships/save-terms.js';
import { termIn, type StoredTerm } from './stored-term.js';

export async function extendTerm(
  change: Change,
  termId: string,
  request: { months: number; reason?: string },
): Promise<StoredTerm> {
  const { membership, term } = await openTerm(change, termId);
  const terms = await saveTerms(
    change,
    membership,
    extend(membership.terms, term, request.months),
    {
      action: 'term.extended',
      termId: term.id,
      reason: `Extended by ${inWords(`P${request.months}M`)}`,
      note: request.reason,
    },
  );
  return termIn(terms, term.id);
}
