import type { BankStatement } from '../../domain/statements/statement.js';
import { audit, changesOf } from '../records/audit.js';
import { asJson, type Change } from '../records/ledger.js';
import { enqueue } from '../records/outbox.js';
import { lockStatements } from '../records/statement-line.js';
import { sortLines } from './new-lines.js';
import { findReversals, storeReversal } from './reversals.js';

const ROWS_AT_ONCE = 1000;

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
