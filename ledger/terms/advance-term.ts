import { isEndless, stepsOf, type Schedule } from '../../domain/terms/schedule.js';
import type { Change } from '../ledger.js';
import { openTerm } from '../memberships/membership.js';
import { syncMessages } from '../messages/sync-messages.js';
import { recordState } from './record-state.js';

/** Brings a term's record up to now, and says what is left for its workflow to do. */
export async function advanceTerm(change: Change, termId: string): Promise<Schedule> {
  const opened = await openTerm(change, termId);
  const term = await recordState(change, opened.term);
  const mail = await syncMessages(change, term, opened.membership.recipients);
  return {
    revision: term.revision,
    member: term.memberId,
    plan: term.planCode,
    chapter: term.chapterCode,
    state: term.recordedState,
    endsAt: term.endsAt?.toISOString() ?? null,
    endless: isEndless(term, change.now),
    steps: stepsOf(term, mail, change.now),
  };
}
