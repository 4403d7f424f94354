import { ScheduleNotFoundError } from '@temporalio/client';
import type { Temporal } from '../../gateways/temporal/connection.js';
import { workersOf } from '../../gateways/temporal/inspect.js';
import { unusable } from '../../gateways/temporal/search-attributes.js';
import { SCHEDULES } from '../../workers/schedules.js';
import { ATTRIBUTES } from '../../workflows/term/attributes.js';
import { QUEUES } from '../../workflows/scheduling/queues.js';
import { askForAttributes } from '../parts/prepare-namespace.js';
import { counted } from '../process/print.js';
import { findingsAbout, type Finding } from './finding.js';

export async function checkNamespace(temporal: Temporal): Promise<Finding> {
  const { ok, warn, fail } = findingsAbout('Temporal');
  const missing = await unusable(temporal, Object.values(ATTRIBUTES));
  if (missing.length > 0)
    return fail(
      'Search attributes are missing, so no term can take a step.',
      `Run "tenure reconcile". On Temporal Cloud, do this first: ${askForAttributes(temporal, missing)}`,
    );

  const { scheduleId } = SCHEDULES.reconcile;
  try {
    const { state } = await temporal.client.schedule.getHandle(scheduleId).describe();
    if (state.paused)
      return warn(`The Schedule ${scheduleId} is paused.`, 'Unpause it in the Temporal UI.');
  } catch (error) {
    if (!(error instanceof ScheduleNotFoundError)) throw error;
    return warn(`The Schedule ${scheduleId} is missing.`, 'Run "tenure reconcile".');
  }
  return ok(`The namespace "${temporal.settings.namespace}" has its attributes and its Schedules.`);
}

export async function checkWorkers(temporal: Temporal): Promise<Finding> {
  const { ok, fail } = findingsAbout('Workers');
  const queues = Object.values(QUEUES);
  const workers = await Promise.all(queues.map((queue) => workersOf(temporal, queue)));
  const unserved = queues.filter((_, index) => workers[index]?.length === 0);
  if (unserved.length === 0) return ok(`${counted(new Set(workers.flat()).size, 'worker')} seen.`);
  return fail(
    unserved.length === queues.length ? 'None is running.' : `None serves ${unserved.join(', ')}.`,
    'Run "tenure worker" of this release, with the same TEMPORAL_ADDRESS and TEMPORAL_NAMESPACE.',
  );
}
