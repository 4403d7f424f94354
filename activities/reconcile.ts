import { getClient } from '@temporalio/activity';
import type { Dependencies } from './dependencies.js';
import { NOT_BEGUN, reconcilePage, type Progress } from './reconcile/reconcile-page.js';

export type { Progress };

export interface ReconcileActivities {
  reconcileSome(from?: Progress): Promise<Progress>;
}

// Short enough for a worker that is told to stop to finish it.
const STINT_MS = 5000;

export function reconcileActivities({ ledger, log }: Dependencies): ReconcileActivities {
  return {
    async reconcileSome(from) {
      const until = Date.now() + STINT_MS;
      let progress = from ?? NOT_BEGUN;
      while (progress.next && Date.now() < until)
        progress = await reconcilePage({ ledger, log, client: getClient() }, progress);
      if (!progress.next) log.info({ report: progress.report }, 'The workflows were reconciled');
      return progress;
    },
  };
}
