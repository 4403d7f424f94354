import { ApplicationFailure } from '@temporalio/activity';
import { latest } from '../domain/calendar.js';
import { Refusal } from '../domain/refusal.js';
import type { TermSchedule } from '../domain/timeline/schedule.js';
import { advanceTerm } from '../ledger/terms/advance-term.js';
import type { Dependencies } from './dependencies.js';

export interface TermActivities {
  /** A local activity has no time from the server, so the workflow gives its own as `notBefore`. */
  advanceTerm(termId: string, notBefore: string): Promise<TermSchedule>;
}

export function termActivities({ ledger, log }: Dependencies): TermActivities {
  return {
    async advanceTerm(termId, notBefore) {
      try {
        const schedule = await ledger.write('workflow', (change) =>
          advanceTerm({ ...change, now: latest(change.now, new Date(notBefore)) }, termId),
        );
        const { state, revision } = schedule;
        log.info({ state, revision }, 'A term was brought up to date');
        return schedule;
      } catch (error) {
        // After a restore from an older backup, a workflow can outlive its term.
        const gone = error instanceof Refusal && error.code === 'term_not_found';
        throw gone ? ApplicationFailure.nonRetryable(error.message, error.code) : error;
      }
    },
  };
}
