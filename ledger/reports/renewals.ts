import { termsInSight } from '../callers/sight.js';
import type { Reading } from '../ledger.js';
import { inState, upForRenewal } from '../terms/filters.js';
import { toTerm, type StoredTerm } from '../terms/stored-term.js';

/** Those whom the office should ask, the most urgent first. */
export async function dueForRenewal(
  reading: Reading,
  { state, most }: { state: 'active' | 'expiring'; most: number },
): Promise<{ terms: StoredTerm[]; count: number }> {
  const where = {
    AND: [termsInSight(reading), upForRenewal(reading, 30), inState(state, reading.now)],
  };
  const orderBy =
    state === 'active' ? ({ endsAt: 'asc' } as const) : ({ cutoffAt: 'asc' } as const);
  const rows = await reading.db.term.findMany({ where, orderBy, take: most });
  return { terms: rows.map(toTerm), count: await reading.db.term.count({ where }) };
}
