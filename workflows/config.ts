import { proxyActivities } from '@temporalio/workflow';
import type { ConfigActivities } from '../activities/config.js';
import { LONG_WORK } from './scheduling/retries.js';

const { finishSomeConfig } = proxyActivities<ConfigActivities>(LONG_WORK);

/** Brings the club's records up to a new configuration, should whoever applied it not wait. */
export async function finishConfig(): Promise<void> {
  while (!(await finishSomeConfig()));
}
