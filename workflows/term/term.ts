import {
  condition,
  continueAsNew,
  defineQuery,
  setHandler,
  workflowInfo,
} from '@temporalio/workflow';
import type { Schedule, Step } from '../../domain/terms/schedule.js';
import { sleepUntil } from '../sleep-until.js';
import { advanceTerm } from './advance.js';
import { News } from './news.js';
import { Noticeboard } from './noticeboard.js';
import { Postbag } from './postbag.js';

export const timeline = defineQuery<Step[]>('timeline');

/** One membership term: it sleeps to each reminder, to the start of grace and to the cutoff. */
export async function term(termId: string): Promise<void> {
  const news = new News();
  const postbag = new Postbag(news);
  const noticeboard = new Noticeboard();
  let steps: Step[] = [];
  setHandler(timeline, () => steps, { description: 'What this term has yet to do, and when' });

  /** Records any change of state that is due, and reads what is left to do. */
  async function advance(): Promise<Schedule> {
    news.clear();
    const schedule = await advanceTerm(termId);
    steps = schedule.steps;
    noticeboard.show(schedule);
    return schedule;
  }

  let schedule = await advance();
  const changed = (): boolean => news.isNewerThan(schedule.revision);

  for (;;) {
    const [step] = steps;
    noticeboard.waitFor(step, schedule);

    if (changed()) {
      // The ledger holds all the state, so a long history can be left behind at any time.
      if (workflowInfo().continueAsNewSuggested) await continueAsNew<typeof term>(termId);
      schedule = await advance();
    } else if (!step) {
      await condition(() => changed() || (postbag.isEmpty() && !schedule.endless));
      if (!changed()) return noticeboard.close(schedule);
    } else if (await sleepUntil(step, changed)) {
      if (step.kind === 'transition') {
        schedule = await advance();
      } else {
        postbag.send(step, schedule.revision);
        steps.shift();
      }
    }
  }
}
