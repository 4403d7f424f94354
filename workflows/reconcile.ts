import { continueAsNew, proxyActivities, workflowInfo } from '@temporalio/workflow';
import type { ReconcileActivities, ReconcileProgress } from '../activities/reconcile.js';
import { LONG_WORK } from './scheduling/retries.js';

const { reconcileSome } = proxyActivities<ReconcileActivities>({
  ...LONG_WORK,
  startToCloseTimeout: '2 minutes',
});

/** Repairs the workflows that are missing, ended or out of date. Gives what it checked and did. */
export async function reconcile(from?: ReconcileProgress): Promise<ReconcileProgress['report']> {
  let progress = await reconcileSome(from);
  while (progress.next) {
    if (workflowInfo().continueAsNewSuggested) await continueAsNew<typeof reconcile>(progress);
    progress = await reconcileSome(progress);
  }
  return progress.report;
}
