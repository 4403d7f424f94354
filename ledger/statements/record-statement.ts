// Lines are stored at once and matched a batch at a time. If whoever began stops, the workflow finishes.
import type { BankStatement } from '../../domain/statements/statement.js';
import type { Wanted } from '../dues/dues.js';
import { lockHouseholds } from '../dues/households.js';
import { payDue } from '../dues/pay-due.js';
import { audit, changesOf } from '../records/audit.js';
import { asJson, Ledger, type Change } from '../records/ledger.js';
import { membersByReference } from '../records/member.js';
import { enqueue } from '../records/outbox.js';
import { lockStatements, toLine, waitingFor, type Line } from '../records/statement-line.js';
import { bookedAt, judgeLines, referencesOf } from './judge-lines.js';
import { sortLines } from './new-lines.js';
import { findReversals, storeReversal } from './reversals.js';

const ROWS_AT_ONCE = 1000;
// A batch holds its members' locks, so a payment of theirs waits for it.
const LINES_IN_A_BATCH = 25;

/** Stores the lines that are new, and gives the statement's id. The same file again gives the same. */
export async function storeStatement(
  change: Change,
  file: BankStatement,
  name?: string | null,
): Promise<string> {
  const { db, now } = change;
  await lockStatements(change);
  const { key, lines } = await sortLines(change, file);
  const fresh = lines.filter(({ isNew }) => isNew);
  const { reversals, unplaced, notes } = await findReversals(change, file, fresh);
  const earlier = await db.statement.findUnique({ where: { key } });
  const { id } =
    earlier ??
    (await db.statement.create({
      data: {
        ...{ key, name, format: file.format, createdAt: now },
        ...{ notes: [...file.notes, ...notes], debits: asJson(unplaced) },
      },
    }));

  for (let at = 0; !earlier && at < lines.length; at += ROWS_AT_ONCE) {
    const some = lines.slice(at, at + ROWS_AT_ONCE);
    await db.statementLine.createMany({
      data: some.flatMap(({ isNew, number, reversal, marks, ...line }) =>
        isNew ? { ...line, marks: { ...marks } } : [],
      ),
    });
    await db.statementEntry.createMany({
      data: some.map((line) => ({ statementId: id, lineId: line.id, isFirst: line.isNew })),
    });
  }
  for (const reversal of reversals) await storeReversal(change, reversal);
  if (earlier) return id;
  await audit(change, {
    action: 'statement.stored',
    reason: 'A bank statement was read',
    changes: changesOf(null, { statement: id, lines: lines.length, newLines: fresh.length }),
  });
  if (fresh.length > 0)
    await enqueue(change, { topic: 'statement', subjectId: id, priority: 'normal' });
  return id;
}

/** Matches whatever lines are unread, until `until`. Gives true when none is left. */
export async function matchUnread(ledger: Ledger, until = Infinity): Promise<boolean> {
  do {
    const count = await ledger.write('statement', async (change) => {
      await lockStatements(change);
      const rows = await change.db.statementLine.findMany({
        where: { doubt: 'unread' },
        orderBy: { number: 'asc' },
        take: LINES_IN_A_BATCH,
      });
      await matchLines(change, rows.map(toLine));
      return rows.length;
    });
    if (count < LINES_IN_A_BATCH) return true;
  } while (Date.now() < until);
  return false;
}

/** Money that came before these members were approved. The caller holds the statements' lock. */
export async function matchAgain(change: Change, memberIds: string[]): Promise<void> {
  const rows = await change.db.statementLine.findMany({
    where: {
      doubt: { in: ['not-approved', 'lapsed', 'nothing-due', 'other-amount'] },
      state: 'suggested',
      likely: { hasSome: memberIds },
    },
    orderBy: { number: 'asc' },
  });
  await matchLines(change, rows.map(toLine));
}

async function matchLines(change: Change, lines: Line[]): Promise<void> {
  if (lines.length === 0) return;
  await lockHouseholds(change, [
    ...(await membersByReference(change, lines.flatMap(referencesOf))).values(),
  ]);
  for (const verdict of await judgeLines(change, lines)) {
    const { line } = verdict;
    if (verdict.doubt)
      await change.db.statementLine.update({
        where: { id: line.id },
        data: waitingFor(verdict.doubt, verdict.likely),
      });
    else await payLine(change, line, verdict.memberId, verdict.dues);
  }
}

export async function payLine(
  change: Change,
  line: Line,
  memberId: string,
  dues: (Wanted & { amount: number })[],
): Promise<void> {
  const { id: lineId, currency } = line;
  // The text stays on the line, since it may name others than the member.
  const money = { lineId, currency, method: 'transfer', reference: referencesOf(line)[0] } as const;
  for (const due of dues) await payDue(change, due, { ...money, paidAt: bookedAt(change, line) });
  await change.db.statementLine.update({
    where: { id: lineId },
    data: { state: 'matched', doubt: null, memberId, madePayments: true },
  });
}
