import { ApplicationFailure } from '@temporalio/activity';
import { Refusal } from '../domain/refusal.js';
import type { Schedule } from '../domain/terms/schedule.js';
import { advanceTerm } from '../ledger/terms/advance-term.js';
import type { Dependencies } from './dependencies.js';

export interface TermActivities {
  advanceTerm(termId: string): Promise<Schedule>;
}

export function termActivities({ ledger }: Dependencies): TermActivities {
  return {
    async advanceTerm(termId) {
      try {
        return await ledger.write('workflow', (change) => advanceTerm(change, termId));
      } catch (error) {
        // After a restore from an older backup, a workflow can outlive its term.
        const gone = error instanceof Refusal && error.code === 'term_not_found';
        throw gone ? ApplicationFailure.nonRetryable(error.message, error.code) : error;
      }
    },
  };
}
