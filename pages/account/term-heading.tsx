import type { VNode } from 'preact';
import type { StoredTerm } from '../../ledger/records/term.js';
import { namesOf } from '../../ledger/reports/names.js';
import type { Visit } from '../frame/page.js';
import { named, TermBadge, TermDates } from '../parts/values.js';

/** The top of a member's page about one term. */
export async function termHeading(
  { t, reading }: Visit,
  term: StoredTerm,
): Promise<{ title: string; lead: VNode }> {
  const names = await namesOf(reading, [term.memberId]);
  return {
    title: t('term.title', { plan: named(reading.config.plans, term.planCode) }),
    lead: (
      <>
        {names.get(term.memberId)} · <TermDates term={term} /> · <TermBadge term={term} />
      </>
    ),
  };
}
