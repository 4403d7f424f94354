import { basename } from 'node:path';
import { z } from 'zod';
import { statementHints } from '../../api/http/inputs.js';
import { parseInput } from '../../domain/fields.js';
import { quoted } from '../../domain/files/cells.js';
import { moneyInWords } from '../../domain/money.js';
import { DOUBTS } from '../../domain/statements/doubts.js';
import { wordingOf } from '../../domain/statements/same-line.js';
import { STATEMENT_LIMITS } from '../../domain/statements/statement.js';
import { withSpooled } from '../../gateways/files/spool.js';
import { readStatement } from '../../gateways/statements/read-statement.js';
import type { Line } from '../../ledger/records/statement-line.js';
import { matchUnread } from '../../ledger/statements/match-lines.js';
import { previewStatement } from '../../ledger/statements/preview-statement.js';
import { findStatement, listLines, type Summary } from '../../ledger/statements/read-statements.js';
import { storeStatement } from '../../ledger/statements/record-statement.js';
import { piped } from '../files/read-file.js';
import { borrowLedger, type Context } from '../parts/open-ledger.js';
import { print, printable } from '../process/print.js';

export interface StatementFlags {
  dryRun?: boolean;
}

const SHOWN = 20;

export async function recordStatement(
  context: Context,
  path: string,
  flags: StatementFlags,
): Promise<void> {
  const hints = parseInput(z.object(statementHints), flags);
  const { signal } = context.lifetime;
  const ledger = await borrowLedger(context);
  const { config, now } = await ledger.read();
  const file = await withSpooled(
    piped(path),
    (spooled) => readStatement(spooled, { ...config.organisation, now, ...hints }),
    STATEMENT_LIMITS.fileBytes,
  );

  if (flags.dryRun) {
    const { summary, verdicts } = await previewStatement(await ledger.read(), file);
    const waiting = verdicts.flatMap(({ line, doubt }) => (doubt ? { ...line, doubt } : []));
    return print(...inWords(summary, waiting), 'This was a dry run, so nothing was saved.');
  }

  const name = path === '-' ? null : basename(path);
  const id = await ledger.write('command', (change) => storeStatement(change, file, name));
  while (!(await matchUnread(ledger, Date.now() + 500))) {
    if (!signal.aborted) continue;
    process.exitCode = 1;
    return print(
      'The statement is stored. The rest is matched while Tenure runs, or when you run this again.',
    );
  }
  const reading = await ledger.read();
  const { data } = await listLines(
    reading,
    { statement: id, state: ['suggested', 'unmatched'] },
    { limit: SHOWN },
  );
  print(...inWords(await findStatement(reading, id), data));
}

function inWords(summary: Summary, waiting: Line[]): string[] {
  const { format, lines, sums, from, to, matched, known, ignored } = summary;
  const received = sums.map(({ amount, currency }) => moneyInWords(amount, currency)).join(' + ');
  const left = summary.suggested + summary.unmatched;
  return [
    lines > 0
      ? `Read as ${format}: ${received} came in, from ${from} to ${to}.`
      : `Read as ${format}: no money came in.`,
    ...summary.notes,
    `Lines: ${lines}, of which ${known} in an earlier statement. Matched: ${matched}. Set aside: ${ignored}. Waiting: ${left}.`,
    ...waiting
      .slice(0, SHOWN)
      .map(
        (line) =>
          `  ${line.bookedOn}  ${moneyInWords(Number(line.amount), line.currency)}  ${quoted(wordingOf(line))}  ${line.doubt && DOUBTS[line.doubt]}`,
      ),
    ...(left > 0 ? ['Staff settle those that wait in the console, under Bank statements.'] : []),
  ].map(printable);
}
