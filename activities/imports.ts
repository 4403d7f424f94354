import { activityInfo, ApplicationFailure } from '@temporalio/activity';
import { failImport, importBatch, type ImportProgress } from '../ledger/imports/import-batch.js';
import type { Dependencies } from './dependencies.js';

export interface ImportActivities {
  importSome(importId: string): Promise<ImportProgress>;
}

// Long enough to keep the history short, and short enough for two imports to share a worker.
const TURN_MS = 2000;
const ATTEMPTS = 10;

export function importActivities({ ledger, log }: Dependencies): ImportActivities {
  return {
    async importSome(importId) {
      const until = Date.now() + TURN_MS;
      try {
        for (;;) {
          const progress = await importBatch(ledger, importId);
          if (progress.finished || Date.now() > until) return progress;
        }
      } catch (error) {
        // A database's message can quote the row, so only its codes go to the log and the history.
        const cause = codesOf(error);
        log.warn({ importId, cause }, 'A batch of an import failed');
        const failure = ApplicationFailure.retryable(
          `The batch failed (${cause}).`,
          'batch_failed',
        );
        if (activityInfo().attempt < ATTEMPTS) throw failure;
        const why = `A batch failed ${ATTEMPTS} times (${cause}). The rows before it are imported, and importing the file again goes on from there.`;
        return await ledger
          .write('import', (change) => failImport(change, importId, why))
          .catch(() => Promise.reject(failure));
      }
    },
  };
}

function codesOf(error: unknown): string {
  const { name, code, message = '' } = (error ?? {}) as Partial<NodeJS.ErrnoException>;
  const sqlState = /Code: `(\w{5})`/.exec(message)?.[1];
  return [name, code, sqlState].filter(Boolean).join(' ');
}
