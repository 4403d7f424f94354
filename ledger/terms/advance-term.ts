import { planNamed } from '../../domain/config/config.js';
import { hasRunOut } from '../../domain/seats/seat.js';
import { isEndless, stepsOf, type TermSchedule } from '../../domain/timeline/schedule.js';
import { followGroups } from '../groups/record-groups.js';
import { sweepSeatHolders } from '../groups/sweep-groups.js';
import type { Change } from '../records/ledger.js';
import { openTerm } from '../records/membership.js';
import { syncMessages } from '../records/planned-messages.js';
import { seatTerms } from '../records/seat-terms.js';
import { recordState } from '../records/term-state.js';

/** Brings a term's record up to now, and says what is left for its workflow to do. */
export async function advanceTerm(change: Change, termId: string): Promise<TermSchedule> {
  const opened = await openTerm(change, termId);
  const term = await recordState(change, opened.term);
  const mail = await syncMessages(change, term, opened.membership.recipients);
  // An imported term, or one whose plan has only now been given seats, has none yet.
  if (planNamed(change.config, term.planCode).seats.length > 0 && !hasRunOut(term, change.now))
    await seatTerms(change, opened.membership, [opened.term]);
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
