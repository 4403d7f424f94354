// What Temporal says of workflows and workers. None of it wakes a workflow.
import { WorkflowNotFoundError, type Client, type WorkflowExecutionInfo } from '@temporalio/client';
import type { Temporal } from './connection.js';

export interface Run {
  status: 'running' | 'missing' | 'terminated' | 'closed';
  /** Of its search attributes. */
  revision?: number;
  /** How often a worker has been handed the step that it has yet to take. Zero with no such step. */
  stepAttempts: number;
  hasActivities: boolean;
}

// As the term workflow sets it.
const REVISION = { name: 'TenureRevision', type: 'INT' } as const;

// A waiting worker asks again every minute.
const POLL_SILENCE_MS = 75_000;
const CALL_TIMEOUT_MS = 15_000;

/** Each running one with its revision. It comes from the search store, which can lag a moment. */
export function listRunning(
  client: Client,
  ids: string[],
): Promise<Map<string, number | undefined>> {
  const quoted = ids.map((id) => JSON.stringify(id)).join(', ');
  const query = `ExecutionStatus = 'Running' AND WorkflowId IN (${quoted})`;
  return client.withDeadline(Date.now() + CALL_TIMEOUT_MS, async () => {
    const running = new Map<string, number | undefined>();
    if (ids.length === 0) return running;
    for await (const run of client.workflow.list({ query }))
      running.set(run.workflowId, revisionOf(run));
    return running;
  });
}

/** As it stands at this moment. */
export async function describeRun(client: Client, id: string): Promise<Run> {
  try {
    const run = await client.withDeadline(Date.now() + CALL_TIMEOUT_MS, () =>
      client.workflow.getHandle(id).describe(),
    );
    const stopped = ['TERMINATED', 'CANCELLED'].includes(run.status.name) ? 'terminated' : 'closed';
    return {
      status: run.status.name === 'RUNNING' ? 'running' : stopped,
      revision: revisionOf(run),
      stepAttempts: run.raw.pendingWorkflowTask ? (run.raw.pendingWorkflowTask.attempt ?? 1) : 0,
      hasActivities: Boolean(run.raw.pendingActivities?.length),
    };
  } catch (error) {
    if (!(error instanceof WorkflowNotFoundError)) throw error;
    return { status: 'missing', stepAttempts: 0, hasActivities: false };
  }
}

export async function terminateRun(client: Client, id: string, reason: string): Promise<void> {
  await client.workflow
    .getHandle(id)
    .terminate(reason)
    .catch((error: unknown) => {
      if (!(error instanceof WorkflowNotFoundError)) throw error;
    });
}

/** The workers that have lately asked a queue for activities. */
export async function workersOf(
  { connection, settings }: Temporal,
  queue: string,
): Promise<string[]> {
  const { pollers } = await connection.withDeadline(Date.now() + CALL_TIMEOUT_MS, () =>
    connection.workflowService.describeTaskQueue({
      namespace: settings.namespace,
      taskQueue: { name: queue },
      // Temporal's TaskQueueType for activities.
      taskQueueType: 2,
    }),
  );
  return pollers
    .filter((each) => Number(each.lastAccessTime?.seconds) * 1000 > Date.now() - POLL_SILENCE_MS)
    .map(({ identity }) => identity ?? '');
}

function revisionOf(run: Pick<WorkflowExecutionInfo, 'typedSearchAttributes'>): number | undefined {
  return run.typedSearchAttributes.get(REVISION);
}
