import {
  continueAsNew,
  defineSignal,
  proxyActivities,
  setHandler,
  workflowInfo,
} from '@temporalio/workflow';
import type { GroupActivities, MemberSet } from '../activities/groups.js';
import { QUEUES } from './scheduling/queues.js';
import { LEDGER_WORK, LONG_WORK } from './scheduling/retries.js';
import { sleepUntil } from './scheduling/sleep-until.js';

const { settleGroups } = proxyActivities<GroupActivities>({
  ...LONG_WORK,
  taskQueue: QUEUES.hooks,
});
const { sweepGroups } = proxyActivities<GroupActivities>(LEDGER_WORK);

const changed = defineSignal('changed');
const LONGEST_PAUSE_MS = 3_600_000;

/** Asks the hooks about one member, and waits for any end that no term's workflow wakes for. */
export async function memberGroups(memberId: string, failures = 0): Promise<void> {
  let signalled: boolean;
  setHandler(changed, () => void (signalled = true));
  for (;;) {
    signalled = false;
    const { failed, wakeAt } = await settleGroups(memberId, failures);
    failures = failed ? failures + 1 : 0;
    const pause = Math.min(1000 * 4 ** failures, LONGEST_PAUSE_MS);
    const step = failed
      ? { at: new Date(Date.now() + pause).toISOString(), label: 'ask the hook again' }
      : wakeAt && { at: wakeAt, label: 'a group ends' };
    if (step) await sleepUntil(step, () => signalled);
    else if (!signalled) return;
    if (workflowInfo().continueAsNewSuggested)
      await continueAsNew<typeof memberGroups>(memberId, failures);
  }
}

/** Follows a change that reaches many members. The history holds one number for each batch. */
export async function crowdGroups(members: MemberSet, from = 0): Promise<void> {
  let after: number | null = from;
  let signalled = false;
  setHandler(changed, () => void (signalled = true));
  while (after !== null || signalled) {
    // Those already done may have changed again.
    const start: number = signalled ? 0 : (after ?? 0);
    signalled = false;
    if (workflowInfo().continueAsNewSuggested)
      await continueAsNew<typeof crowdGroups>(members, start);
    after = await sweepGroups(members, start);
  }
}
