import { setTimeout } from 'node:timers/promises';
import { workflowProgress } from '../../ledger/imports/import-outbox.js';
import { listImports, readImport, refusedRowsFile } from '../../ledger/imports/read-import.js';
import { findImport } from '../../ledger/imports/stored-import.js';
import type { Ledger } from '../../ledger/records/ledger.js';
import { followImport } from '../files/follow-import.js';
import { aligned, reportInWords, workflowsInWords } from '../files/import-in-words.js';
import { ProgressBar } from '../files/progress-bar.js';
import { writeLines } from '../files/write-file.js';
import { borrowLedger, type Context } from '../parts/open-ledger.js';
import { knownServers } from '../parts/servers.js';
import { counted, print, printable } from '../process/print.js';

export interface ImportsFlags {
  watch?: boolean;
  refused?: string;
}

export async function showImports(
  context: Context,
  id: string | undefined,
  { watch, refused }: ImportsFlags,
): Promise<void> {
  const ledger = await borrowLedger(context);
  if (!id) return list(ledger);
  await findImport(await ledger.read(), id);
  if (watch) {
    await followImport(context, ledger, id);
    await followWorkflows(context, ledger, id);
  }
  const reading = await ledger.read();
  const report = await readImport(reading, id);
  print(...reportInWords(report), ...workflowsInWords(report));
  if (report.state === 'running')
    print(`Still running: ${report.rowsDone} of ${counted(report.rows, 'row')} done.`);
  if (report.error) print(printable(report.error.message));
  if (refused)
    await writeLines(refused, await refusedRowsFile(reading, id), context.lifetime.signal);
}

async function list(ledger: Ledger): Promise<void> {
  const { data } = await listImports(await ledger.read(), { limit: 20, order: 'newest' });
  const rows = data.map(({ id, createdAt, state, dryRun, rows, name }) => [
    id,
    createdAt.toISOString().replace(/\.\d+/, ''),
    dryRun ? `${state} (dry run)` : state,
    counted(rows, 'row'),
    name ?? '',
  ]);
  print(...(rows.length > 0 ? aligned(rows).map(printable) : ['There are no imports.']));
}

async function followWorkflows(context: Context, ledger: Ledger, id: string): Promise<void> {
  // With Tenure stopped none would start, and this command would keep it from its data folder.
  if (!(await knownServers(context.settings)).temporalAddress) return;
  const bar = new ProgressBar('workflows');
  while (!context.lifetime.signal.aborted) {
    const { started, total } = await workflowProgress(await ledger.read(), id);
    if (started === total) break;
    bar.show(started, total);
    await setTimeout(1000);
  }
  bar.clear();
}
