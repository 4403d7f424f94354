// What a statement would do. It only reads, so it holds up no payment.
import type { LineState } from '../../domain/statements/doubts.js';
import type { BankStatement } from '../../domain/statements/statement.js';
import type { Household } from '../dues/households.js';
import type { Reading } from '../records/ledger.js';
import { waitingFor, type Line } from '../records/statement-line.js';
import { judgeLines, type Verdict } from './judge-lines.js';
import { sortLines } from './new-lines.js';
import { summaryOf, type Summary } from './read-statements.js';
import { findReversals } from './reversals.js';

export interface StatementPreview {
  summary: Summary;
  /** For the lines that are new. */
  verdicts: Verdict[];
  reversals: Line[];
}

const LINES_AT_ONCE = 500;

export async function previewStatement(
  reading: Reading,
  file: BankStatement,
): Promise<StatementPreview> {
  const { lines } = await sortLines(reading, file);
  const fresh = lines.filter(({ isNew }) => isNew);
  const { reversals, notes } = await findReversals(reading, file, fresh);
  for (const { line, by } of reversals) line.reversal = by;

  const verdicts: Verdict[] = [];
  const households = new Map<string, Household>();
  for (let at = 0; at < fresh.length; at += LINES_AT_ONCE)
    verdicts.push(...(await judgeLines(reading, fresh.slice(at, at + LINES_AT_ONCE), households)));

  const stateOf = (verdict: Verdict): LineState =>
    verdict.doubt ? waitingFor(verdict.doubt, verdict.likely).state : 'matched';
  const states = new Map(verdicts.map((verdict) => [verdict.line.id, stateOf(verdict)]));
  const counts = lines.map(({ id, amount, currency, state, isNew, bookedOn }) => ({
    ...{ state: states.get(id) ?? state, isNew, currency, lines: 1 },
    ...{ amount: Number(amount), from: bookedOn, to: bookedOn, unread: 0 },
  }));
  return {
    summary: summaryOf({ format: file.format, notes: [...file.notes, ...notes] }, counts),
    verdicts,
    reversals: reversals.map(({ line }) => line),
  };
}
