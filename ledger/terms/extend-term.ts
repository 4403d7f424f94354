import { inWords } from '../../domain/calendar.js';
import { extend } from '../../domain/terms/edit.js';
import type { Change } from '../records/ledger.js';
import { openTerm } from '../records/membership.js';
import { saveTerms } from '../records/save-terms.js';
import { termIn, type StoredTerm } from '../records/term.js';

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
