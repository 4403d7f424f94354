// Schedules only look for what was missed. None of them moves a term along.
import { ScheduleAlreadyRunning, type Client } from '@temporalio/client';
import type { Duration } from '@temporalio/common';
import { QUEUES } from '../workflows/scheduling/queues.js';

interface Recurring {
  scheduleId: string;
  workflowType: string;
  every: Duration;
}

export const SCHEDULES = {
  // Some 3,000 reads a month, of the 10,000 that Stripe allows the smallest account.
  stripeSync: { scheduleId: 'tenure-stripe-sync', workflowType: 'stripeSync', every: '15 minutes' },
  reconcile: { scheduleId: 'tenure-reconcile', workflowType: 'reconcile', every: '1 hour' },
  books: { scheduleId: 'tenure-books', workflowType: 'checkBooks', every: '1 day' },
} satisfies Record<string, Recurring>;

/** Leaves one that exists as it is, so an operator's pause or change of pace holds. */
export async function keepSchedule(
  client: Client,
  { scheduleId, workflowType, every }: Recurring,
): Promise<void> {
  try {
    await client.schedule.create({
      scheduleId,
      spec: { intervals: [{ every }] },
      action: {
        type: 'startWorkflow',
        workflowType,
        workflowId: scheduleId,
        taskQueue: QUEUES.urgent,
      },
      policies: { overlap: 'SKIP', catchupWindow: every },
    });
  } catch (error) {
    if (!(error instanceof ScheduleAlreadyRunning)) throw error;
  }
}

/** Starts a run at once, unless another worker just has, and does not wait for it. */
export async function runNow(
  client: Client,
  { scheduleId, workflowType }: Recurring,
): Promise<void> {
  await client.workflow.start(workflowType, {
    workflowId: scheduleId,
    taskQueue: QUEUES.urgent,
    workflowIdConflictPolicy: 'USE_EXISTING',
  });
}
