import { planNamed } from '../../domain/config/config.js';
import { hasRunOut } from '../../domain/seats/seat.js';
import { isEndless, stepsOf, type Schedule } from '../../domain/terms/schedule.js';
import { followGroups } from '../groups/record-groups.js';
import { sweepSeatHolders } from '../groups/sweep-groups.js';
import type { Change } from '../ledger.js';
import { openTerm } from '../memberships/membership.js';
import { syncMessages } from '../messages/sync-messages.js';
import { followTerms } from '../seats/follow-terms.js';
import { recordState } from './record-state.js';

/** Brings a term's record up to now, and says what is left for its workflow to do. */
export async function advanceTerm(change: Change, termId: string): Promise<Schedule> {
  const opened = await openTerm(change, termId);
  const term = await recordState(change, opened.term);
  const mail = await syncMessages(change, term, opened.membership.recipients);
  // An imported term, or one whose plan has only now been given seats, has none yet.
  if (planNamed(change.config, term.planCode).seats.length > 0 && !hasRunOut(term, change.now))
    await followTerms(change, opened.membership, [opened.term]);
  await followGroups(change, [term.memberId]);
  await sweepSeatHolders(change, term.membershipId);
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
