import type { VNode } from 'preact';
import type { Reading } from '../../ledger/records/ledger.js';
import { namesOf } from '../../ledger/reports/names.js';
import type { StoredTerm } from '../../ledger/records/term.js';
import { TermDates, named, TermBadge } from '../parts/values.js';

/** The top of a member's page about one term. */
export async function termHeading(
  reading: Reading,
  term: StoredTerm,
): Promise<{ title: string; lead: VNode }> {
  const names = await namesOf(reading, [term.memberId]);
  return {
    title: `${named(reading.config.plans, term.planCode)} membership`,
    lead: (
      <>
        {names.get(term.memberId)} · <TermDates term={term} /> · <TermBadge term={term} />
      </>
    ),
  };
}
