import { setTimeout } from 'node:timers/promises';
import { importBatch, progressOf } from '../../ledger/imports/import-batch.js';
import { findImport } from '../../ledger/imports/stored-import.js';
import type { Ledger } from '../../ledger/records/ledger.js';
import type { Context } from '../parts/open-ledger.js';
import { knownServers } from '../parts/servers.js';
import { ProgressBar } from './progress-bar.js';

const PATIENCE_MS = 5000;

/**
 * Shows an import's progress to its end. With no worker to run the workflow, it runs the same
 * batches itself; that is safe beside a worker too, since each batch takes the next rows.
 */
export async function followImport(context: Context, ledger: Ledger, id: string): Promise<void> {
  const { settings, lifetime } = context;
  const bar = new ProgressBar('rows');
  let alone = !(await knownServers(settings)).temporalAddress;
  let last = { rowsDone: -1, at: Date.now() };
  try {
    while (!lifetime.signal.aborted) {
      const { finished, rowsDone, rows } = alone
        ? await importBatch(ledger, id)
        : progressOf(await findImport(await ledger.read(), id));
      if (finished) return;
      bar.show(rowsDone, rows);
      if (rowsDone > last.rowsDone) last = { rowsDone, at: Date.now() };
      alone ||= Date.now() - last.at > PATIENCE_MS;
      if (!alone) await setTimeout(200);
    }
  } finally {
    bar.clear();
  }
}
