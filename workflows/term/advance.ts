import { isCancellation, proxyActivities, proxyLocalActivities } from '@temporalio/workflow';
import type { TermActivities } from '../../activities/terms.js';
import type { TermSchedule } from '../../domain/timeline/schedule.js';
import { LEDGER_WORK } from '../scheduling/retries.js';

const local = proxyLocalActivities<TermActivities>({
  startToCloseTimeout: '5 seconds',
  retry: { maximumAttempts: 1 },
});
const queued = proxyActivities<TermActivities>(LEDGER_WORK);

/**
 * A local activity spares the server two tasks of three. Its retries would each lengthen the history,
 * so an ordinary one sits out an outage.
 */
export async function advanceTerm(termId: string): Promise<TermSchedule> {
  const now = new Date().toISOString();
  try {
    return await local.advanceTerm(termId, now);
  } catch (error) {
    if (isCancellation(error)) throw error;
    return queued.advanceTerm(termId, now);
  }
}
