import { getClient } from '@temporalio/activity';
import type { Dependencies } from './dependencies.js';
import { NOT_BEGUN, reconcileBatch, type ReconcileProgress } from './reconcile-batch.js';

export type { ReconcileProgress };

export interface ReconcileActivities {
  reconcileSome(from?: ReconcileProgress): Promise<ReconcileProgress>;
}

// Short enough for a worker that is told to stop to finish it.
const STINT_MS = 5000;

export function reconcileActivities({ ledger, log }: Dependencies): ReconcileActivities {
  return {
    async reconcileSome(from) {
      const until = Date.now() + STINT_MS;
      let progress = from ?? NOT_BEGUN;
      while (progress.next && Date.now() < until)
        progress = await reconcileBatch({ ledger, log, client: getClient() }, progress);
      if (!progress.next) log.info({ report: progress.report }, 'The workflows were reconciled');
      return progress;
    },
  };
}
