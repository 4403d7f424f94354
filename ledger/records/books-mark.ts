import type { Change } from './ledger.js';
import type { Membership } from './membership.js';
import type { StoredTerm } from './term.js';

/** Has "Needs attention" check this holder's books from the commit on, ahead of the daily check. */
export async function markBooks({ db }: Change, memberId: string): Promise<void> {
  await db.booksMark.createMany({ data: { memberId } });
}

/** A first payment, a renewal or news of a subscription that leaves the terms end to end. */
export function isRoutine(before: Membership, after: StoredTerm[], action: string): boolean {
  if (action !== 'term.created' && action !== 'term.subscription-changed') return false;
  if (before.recipients.some(({ hasLeft }) => hasLeft)) return false;
  return after.every(({ id, startsAt, endsAt, cancellation }, index) => {
    const [was, ahead] = [before.terms[index], after[index - 1]];
    const follows = !ahead || (!!endsAt && !!ahead.endsAt && ahead.endsAt <= startsAt);
    return follows && !cancellation && (!was || was.id === id);
  });
}
