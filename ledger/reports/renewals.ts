import type { Reading } from '../records/ledger.js';
import { inState, upForRenewal } from '../records/term-filters.js';
import { toTerm, type StoredTerm } from '../records/term.js';
import { visibleTerms } from '../records/visible.js';

/** Those whom the office should ask, the most urgent first. */
export async function dueForRenewal(
  reading: Reading,
  { state, most }: { state: 'active' | 'expiring'; most: number },
): Promise<StoredTerm[]> {
  const where = {
    AND: [visibleTerms(reading), upForRenewal(reading, 30), inState(state, reading.now)],
  };
  const orderBy =
    state === 'active' ? ({ endsAt: 'asc' } as const) : ({ cutoffAt: 'asc' } as const);
  const rows = await reading.db.term.findMany({ where, orderBy, take: most });
  return rows.map(toTerm);
}
