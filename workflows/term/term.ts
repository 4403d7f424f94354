import {
  condition,
  continueAsNew,
  defineQuery,
  defineSignal,
  setHandler,
  workflowInfo,
} from '@temporalio/workflow';
import type { Step, TermSchedule } from '../../domain/timeline/schedule.js';
import { sleepUntil } from '../scheduling/sleep-until.js';
import { advanceTerm } from './advance.js';
import { MailInFlight } from './mail-in-flight.js';
import { OperatorView } from './operator-view.js';
import { TermSignals, type SignalArguments } from './signals.js';

const renewal = defineSignal<SignalArguments>('renewed');
const cancellation = defineSignal<SignalArguments>('cancelled');
const edit = defineSignal<SignalArguments>('datesChanged');
export const timeline = defineQuery<Step[]>('timeline');

/**
 * One membership term. Left alone, it sleeps from step to step:
 *
 *     start ── reminders ── last day ── grace, with more reminders ── cutoff
 *
 * A renewal drops the reminders and the grace that are still to come. A cancellation drops the
 * reminders and brings the cutoff forward. An edit moves them all.
 */
export async function term(termId: string): Promise<void> {
  const signals = new TermSignals();
  const mail = new MailInFlight(signals);
  const operators = new OperatorView();
  let steps: Step[] = [];

  setHandler(renewal, signals.hear, { description: 'A later term follows this one' });
  setHandler(cancellation, signals.hear, { description: 'The term was cancelled' });
  setHandler(edit, signals.hear, {
    description: 'Its dates, plan, reminders or recipients changed',
  });
  setHandler(timeline, () => steps, { description: 'What this term has yet to do, and when' });

  /** Records a start, grace period or cutoff that is due, and reads the steps that are left. */
  async function advance(): Promise<TermSchedule> {
    signals.clear();
    const schedule = await advanceTerm(termId);
    steps = schedule.steps;
    operators.show(schedule);
    return schedule;
  }

  let schedule = await advance();
  const renewedCancelledOrEdited = (): boolean => signals.areNewerThan(schedule.revision);

  for (;;) {
    const [step] = steps;
    operators.waitFor(step, schedule);

    if (renewedCancelledOrEdited()) {
      // The ledger holds all the state, so a long history can be left behind at any time.
      if (workflowInfo().continueAsNewSuggested) await continueAsNew<typeof term>(termId);
      schedule = await advance();
    } else if (!step) {
      // Renewed or past its cutoff, it ends with its last message. A lifetime term stays open.
      await condition(() => renewedCancelledOrEdited() || (mail.isEmpty() && !schedule.endless));
      if (!renewedCancelledOrEdited()) return operators.close(schedule);
    } else if (await sleepUntil(step, renewedCancelledOrEdited)) {
      if (step.kind === 'message') {
        // A reminder, or the notice of a charge or of the cutoff.
        mail.send(step, schedule.revision);
        steps.shift();
      } else {
        // The term starts, its grace begins, or the cutoff ends access.
        schedule = await advance();
      }
    }
  }
}
