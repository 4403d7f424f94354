import { proxyActivities, sleep } from '@temporalio/workflow';
import type { WebhookActivities } from '../activities/webhooks.js';
import { QUEUES } from './scheduling/queues.js';
import { LEDGER_WORK } from './scheduling/retries.js';

const { attemptWebhook } = proxyActivities<WebhookActivities>({
  ...LEDGER_WORK,
  taskQueue: QUEUES.webhooks,
});

// They add up to a little over three days.
const PAUSES = ['5s', '1m', '5m', '30m', '2h', '5h', '10h', '14h', '20h', '21h'] as const;

/** One event to one endpoint, so a receiver that is down holds up nothing else. */
export async function webhook(deliveryId: string): Promise<void> {
  for (const pause of PAUSES) {
    if (!(await attemptWebhook(deliveryId, { last: false }))) return;
    await sleep(pause, { summary: 'the next attempt' });
  }
  await attemptWebhook(deliveryId, { last: true });
}
