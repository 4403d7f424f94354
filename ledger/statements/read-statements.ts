import type { Day } from '../../domain/calendar.js';
import { isUuid } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import type { LineState } from '../../domain/statements/doubts.js';
import type { Statement } from '../../prisma/database.js';
import { totalOf } from '../dues/dues.js';
import type { Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import {
  toLine,
  WAITING,
  WITH_PAYMENTS,
  type LineWithPayments,
} from '../records/statement-line.js';

export interface Summary extends Record<LineState, number> {
  format: string;
  notes: string[];
  /** The sum of the lines that came in, and the same by currency. */
  received: number;
  sums: { currency: string; amount: number }[];
  lines: number;
  /** Those that an earlier statement held. */
  known: number;
  /** Those that are still to be matched. They count as unmatched meanwhile. */
  unread: number;
  from: Day | null;
  to: Day | null;
}

interface Count extends Pick<Summary, 'lines' | 'unread'> {
  state: LineState;
  isNew: boolean;
  currency: string;
  amount: number;
  from: Day;
  to: Day;
}

export type StoredStatement = Statement & Summary;

export function summaryOf(head: Pick<Summary, 'format' | 'notes'>, counts: Count[]): Summary {
  const linesIn = (some: Count[]): number => some.reduce((sum, { lines }) => sum + lines, 0);
  const inState = (state: LineState): number =>
    linesIn(counts.filter((each) => each.state === state));
  return {
    ...head,
    received: totalOf(counts),
    sums: [...new Set(counts.map(({ currency }) => currency))].map((currency) => ({
      currency,
      amount: totalOf(counts.filter((each) => each.currency === currency)),
    })),
    lines: linesIn(counts),
    known: linesIn(counts.filter(({ isNew }) => !isNew)),
    unread: counts.reduce((sum, { unread }) => sum + unread, 0),
    ...{ matched: inState('matched'), suggested: inState('suggested') },
    ...{ unmatched: inState('unmatched'), ignored: inState('ignored') },
    from: counts.map(({ from }) => from).sort()[0] ?? null,
    to:
      counts
        .map(({ to }) => to)
        .sort()
        .at(-1) ?? null,
  };
}

async function withSummary({ db }: Reading, statement: Statement): Promise<StoredStatement> {
  const counts = await db.$queryRaw<Count[]>`
    SELECT state, is_first AS "isNew", currency, count(*)::int AS lines, sum(amount)::float8 AS amount,
           count(*) FILTER (WHERE doubt = 'unread')::int AS unread, min(booked_on) AS from, max(booked_on) AS to
    FROM statement_entry JOIN statement_line ON id = line_id
    WHERE statement_id = ${statement.id}::uuid GROUP BY 1, 2, 3`;
  return { ...statement, ...summaryOf(statement, counts) };
}

export async function findStatement(reading: Reading, id: string): Promise<StoredStatement> {
  const statement = isUuid(id) ? await reading.db.statement.findUnique({ where: { id } }) : null;
  if (!statement) throw Refusal.missing('statement', id);
  return withSummary(reading, statement);
}

export async function listStatements(
  reading: Reading,
  page: ListRequest,
): Promise<Listing<StoredStatement>> {
  const { after, direction, take } = windowOf(page);
  const rows = await reading.db.statement.findMany({
    where: { number: after },
    orderBy: { number: direction },
    take,
  });
  const statements: StoredStatement[] = [];
  for (const row of rows) statements.push(await withSummary(reading, row));
  return listingOf(statements, page, ({ number }) => number);
}

export async function listLines(
  reading: Reading,
  { statement, state }: { statement?: string; state?: LineState | LineState[] },
  page: ListRequest,
): Promise<Listing<LineWithPayments>> {
  const { after, direction, take } = windowOf(page);
  const rows = await reading.db.statementLine.findMany({
    where: {
      number: after,
      state: state && { in: [state].flat() },
      statements: statement ? { some: { statementId: statement } } : undefined,
    },
    include: WITH_PAYMENTS,
    orderBy: { number: direction },
    take,
  });
  return listingOf(rows.map(toLine), page, ({ number }) => number);
}

/** How many lines wait for staff, and the number of the last. */
export async function countWaiting({
  db,
}: Reading): Promise<Record<'suggested' | 'unmatched' | 'last', number>> {
  const groups = await db.statementLine.groupBy({
    by: ['state'],
    where: WAITING,
    _count: true,
    _max: { number: true },
  });
  const countOf = (state: LineState): number =>
    groups.find((each) => each.state === state)?._count ?? 0;
  const last = Math.max(0, ...groups.map(({ _max }) => _max.number ?? 0));
  return { suggested: countOf('suggested'), unmatched: countOf('unmatched'), last };
}
