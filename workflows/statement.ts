import { proxyActivities } from '@temporalio/workflow';
import type { StatementActivities } from '../activities/statements.js';
import { QUEUES } from './scheduling/queues.js';
import { LEDGER_WORK } from './scheduling/retries.js';

const { matchSomeLines } = proxyActivities<StatementActivities>({
  ...LEDGER_WORK,
  taskQueue: QUEUES.imports,
});

/** Sees a bank statement through, should whoever sent it not wait. The lines stay in the ledger. */
export async function statement(): Promise<void> {
  while (!(await matchSomeLines()));
}
