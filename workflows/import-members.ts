import {
  continueAsNew,
  defineQuery,
  proxyActivities,
  setCurrentDetails,
  setHandler,
  workflowInfo,
} from '@temporalio/workflow';
import type { ImportActivities } from '../activities/imports.js';
import { QUEUES } from './scheduling/queues.js';
import { LONG_WORK } from './scheduling/retries.js';

type Progress = Awaited<ReturnType<ImportActivities['importSome']>>;

const { importSome } = proxyActivities<ImportActivities>({
  ...LONG_WORK,
  taskQueue: QUEUES.imports,
});

const progressQuery = defineQuery<Progress | null>('progress');

/** Imports a stored file, batch by batch. The rows and the place reached stay in the ledger. */
export async function importMembers(importId: string): Promise<Progress> {
  let progress: Progress | null = null;
  setHandler(progressQuery, () => progress, { description: 'How many rows are done' });

  for (;;) {
    progress = await importSome(importId);
    setCurrentDetails(`${progress.rowsDone} of ${progress.rows} rows`);
    if (progress.finished) return progress;
    if (workflowInfo().continueAsNewSuggested) await continueAsNew<typeof importMembers>(importId);
  }
}
