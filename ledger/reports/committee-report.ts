import type { Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import { toTerm, type StoredTerm } from '../records/term.js';
import { expectRenewals, type Expected } from './expected-renewals.js';
import { readHeadCounts, type HeadCount, type Selection } from './head-counts.js';
import { readIncome, type Income } from './income.js';
import type { Period } from './period.js';

export interface Report {
  period: Period;
  heads: HeadCount[];
  /** Null for someone who may not read payments. */
  money: { income: Income[]; expected: Expected[] } | null;
}

export async function readReport(reading: Reading, period: Period): Promise<Report> {
  const seesMoney = reading.viewer?.scopes.includes('payments:read') ?? true;
  const [heads, income, expected] = await Promise.all([
    readHeadCounts(reading, period),
    seesMoney && readIncome(reading, period),
    seesMoney && expectRenewals(reading),
  ]);
  return { period, heads, money: income && expected ? { income, expected } : null };
}

/** The memberships behind a sum of expected renewals. */
export async function listExpected(
  reading: Reading,
  filter: Partial<Pick<Expected, 'plan' | 'currency'>>,
  page: ListRequest,
): Promise<Listing<Expected & { term: StoredTerm }> & { count: number }> {
  const { after, take } = windowOf(page);
  const groups = matching(await expectRenewals(reading), filter);
  const groupOf = new Map(groups.flatMap((group) => group.terms.map((each) => [each, group])));
  const numbers = [...groupOf.keys()].filter((number) => number > (after.gt ?? 0));
  const terms = await reading.db.term.findMany({
    where: { number: { in: numbers.sort((a, b) => a - b).slice(0, take) } },
    orderBy: { number: 'asc' },
  });
  const rows = terms.flatMap((term) => {
    const group = groupOf.get(term.number);
    return group ? { ...group, term: toTerm(term) } : [];
  });
  return { ...listingOf(rows, page, ({ term }) => term.number), count: groupOf.size };
}

export function countOf({ heads }: Report, selection: Selection): number {
  return sumOf(matching(heads, selection), ({ count }) => count);
}

/** The rows that have each value that is given. */
export function matching<Row extends object>(rows: Row[], wanted: Partial<NoInfer<Row>>): Row[] {
  const keys = (Object.keys(wanted) as (keyof Row)[]).filter((key) => wanted[key] !== undefined);
  return rows.filter((row) => keys.every((key) => row[key] === wanted[key]));
}

export function sumOf<Row>(rows: Row[], valueOf: (row: Row) => number): number {
  return rows.reduce((sum, row) => sum + valueOf(row), 0);
}
