import { proxyActivities, sleep } from '@temporalio/workflow';

const { wake } = proxyActivities({ startToCloseTimeout: '30 seconds' });

export async function bare(due) {
  await sleep(due - Date.now());
  await wake(due);
}
