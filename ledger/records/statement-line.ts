import type { Day } from '../../domain/calendar.js';
import { isUuid } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import type { Clue, Doubt, Likely, LineState } from '../../domain/statements/doubts.js';
import type { Marks } from '../../domain/statements/same-line.js';
import type { Prisma, StatementLine } from '../../prisma/database.js';
import { lockName, type Change, type Reading } from './ledger.js';
import type { Payment } from './payment.js';

export type Line = Omit<StatementLine, 'state' | 'doubt' | 'clues' | 'marks' | 'reversal'> & {
  state: LineState;
  doubt: Doubt | null;
  clues: Clue[];
  marks: Marks;
  reversal: { on: Day; key: string } | null;
};

export type LineWithPayments = Line & { payments: Payment[] };

export const WITH_PAYMENTS = { payments: { orderBy: { number: 'asc' } } } as const;

export function toLine<Row extends StatementLine>(row: Row): Omit<Row, keyof Line> & Line {
  return row as unknown as Omit<Row, keyof Line> & Line;
}

export async function findLine({ db }: Reading, id: string): Promise<LineWithPayments> {
  const row = isUuid(id)
    ? await db.statementLine.findUnique({ where: { id }, include: WITH_PAYMENTS })
    : null;
  if (!row) throw Refusal.missing('statement line', id);
  return toLine(row);
}

/** Whatever stores or decides lines takes this first, and before any member's lock. */
export function lockStatements(change: Change): Promise<void> {
  return lockName(change, 'statements');
}

/** In place of `lockStatements`, for batches of unread lines, which may run beside each other. */
export async function shareStatements({ db }: Change): Promise<void> {
  await db.$executeRaw`SELECT pg_advisory_xact_lock_shared(hashtextextended('statements', 0))`;
}

export function likelyOf({ likely, clues }: Line): Likely[] {
  return likely.map((memberId, at) => ({ memberId, clue: clues[at] ?? 'name' }));
}

export function waitingFor(
  doubt: Doubt,
  likely: Likely[],
): Pick<Line, 'state' | 'doubt' | 'likely' | 'clues'> {
  return {
    state: likely.length > 0 && doubt !== 'unread' ? 'suggested' : 'unmatched',
    doubt,
    likely: likely.map(({ memberId }) => memberId),
    clues: likely.map(({ clue }) => clue),
  };
}

export const WAITING = {
  state: { in: ['suggested', 'unmatched'] },
} satisfies Prisma.StatementLineWhereInput;
