import {
  condition,
  continueAsNew,
  defineSignal,
  proxyActivities,
  setCurrentDetails,
  setHandler,
  upsertSearchAttributes,
  workflowInfo,
} from '@temporalio/workflow';
import type { ApplicationActivities } from '../activities/applications.js';
import type { ApplicationSchedule, ApplicationState } from '../domain/applications/application.js';
import { LEDGER_WORK } from './scheduling/retries.js';
import { sleepUntil } from './scheduling/sleep-until.js';
import { ATTRIBUTES } from './term/attributes.js';

const { advanceApplication } = proxyActivities<ApplicationActivities>(LEDGER_WORK);

const changed = defineSignal('changed');

/**
 * One application to join:
 *
 *     the email's link ── approval ── payment ── joined
 *
 * It skips what it does not need, and may end early as declined, withdrawn or lapsed.
 */
export async function application(id: string): Promise<ApplicationSchedule['state']> {
  let hasChanged = false;
  setHandler(changed, () => void (hasChanged = true), {
    description: 'It was confirmed, decided, paid or withdrawn',
  });

  /** Sends a reminder, lapses or erases if that is due, and reads what is awaited now. */
  async function advance(): Promise<ApplicationSchedule> {
    hasChanged = false;
    const schedule = await advanceApplication(id);
    upsertSearchAttributes([
      { key: ATTRIBUTES.member, value: schedule.member },
      { key: ATTRIBUTES.plan, value: schedule.plan },
      { key: ATTRIBUTES.state, value: schedule.state },
    ]);
    return schedule;
  }

  let schedule = await advance();

  async function waitFor(what: string, state: ApplicationState): Promise<void> {
    while (schedule.state === state) {
      const { next } = schedule;
      const otherwise = next ? ` Otherwise, on ${next.at.slice(0, 10)}: ${next.label}.` : '';
      setCurrentDetails(`Waiting for **${what}**.${otherwise}`);
      await (next ? sleepUntil(next, () => hasChanged) : condition(() => hasChanged));
      if (workflowInfo().continueAsNewSuggested) await continueAsNew<typeof application>(id);
      schedule = await advance();
    }
  }

  await waitFor("the email's link", 'unconfirmed');
  await waitFor('approval', 'awaiting-approval');
  await waitFor('payment', 'awaiting-payment');

  // Staff can take back a refusal or a payment, which opens it again.
  if (hasChanged) await continueAsNew<typeof application>(id);
  setCurrentDetails(`This application has ended as **${schedule.state}**.`);
  return schedule.state;
}
