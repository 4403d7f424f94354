import type { Run } from '../gateways/temporal/inspect.js';
import type { OpenWork } from '../ledger/health/open-work.js';

export type WorkflowFault = 'missing' | 'terminated' | 'closed' | 'out-of-date' | 'stuck';

// A step that fails this often is not waiting for a worker: its history no longer fits the code.
const ATTEMPTS_OF_A_STUCK_STEP = 5;

export function diagnose(work: OpenWork, run: Run): WorkflowFault | null {
  if (run.status !== 'running') return run.status;
  if (run.stepAttempts >= ATTEMPTS_OF_A_STUCK_STEP) return 'stuck';
  if (run.stepAttempts > 0 || work.revision === undefined) return null;
  // After a restore of the database, the workflow is the one that is ahead.
  if (run.revision !== work.revision) return 'out-of-date';
  return work.overdue && !run.hasActivities ? 'out-of-date' : null;
}
