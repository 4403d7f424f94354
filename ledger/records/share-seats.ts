// Seats follow their people when terms move. A new term's own seats are `seat-terms.ts`'s job.
import { sameInstant } from '../../domain/calendar.js';
import { planNamed } from '../../domain/config/config.js';
import type { Plan } from '../../domain/config/plan.js';
import { matchKinds } from '../../domain/seats/kinds.js';
import { allSeatsComeFrom, hasRunOut, seatsComeFrom } from '../../domain/seats/seat.js';
import { isStopped } from '../../domain/terms/term.js';
import type { Change } from './ledger.js';
import { seatingsOf } from './seat.js';
import { fillSeats } from './seats-in-bulk.js';
import type { StoredTerm } from './term.js';

export async function shareSeats(
  change: Change,
  before: StoredTerm[],
  after: StoredTerm[],
): Promise<void> {
  const { config, now } = change;
  const planOf = (term: StoredTerm): Plan => planNamed(config, term.planCode);
  const open = after.filter(
    (term) => planOf(term).seats.length > 0 && !isStopped(term) && !hasRunOut(term, now),
  );
  const pairs: { from: StoredTerm; to: StoredTerm; reason: string }[] = [];

  for (const term of open) {
    const old = before.find(({ id }) => id === term.id);
    if (!old || isStopped(old) || old.startsAt > now || term.startsAt <= now) continue;
    // It was running and now waits, so its people sit on the terms that have taken its place.
    for (const to of open.filter((other) => other.startsAt < term.startsAt))
      pairs.push({ from: term, to, reason: 'Their term was moved behind this one' });
  }
  for (const to of open) {
    const { seatRenewalGap: gap } = planOf(to);
    const old = before.find(({ id }) => id === to.id);
    const wasOpen = old && old.planCode === to.planCode && !isStopped(old) && !hasRunOut(old, now);
    const done = wasOpen
      ? allSeatsComeFrom(old, before, gap)
      : old
        ? []
        : [seatsComeFrom(to, after, gap)];
    for (const from of allSeatsComeFrom(to, after, gap)) {
      const isDone = done.some((term) => term?.id === from.id && term.planCode === from.planCode);
      const isJoined = sameInstant(from.endsAt, to.startsAt) && joinsForGood(before, from, to);
      if (!isDone || isJoined || pairs.some((pair) => pair.to === from && pair.from !== to))
        pairs.push({ from, to, reason: 'The term was renewed' });
    }
  }
  if (pairs.length === 0) return;

  const seatings = await seatingsOf(change, after);
  for (const { from, to, reason } of pairs) {
    const seating = seatings.get(to.id);
    if (!seating || (!seating.carriesIn && from.startsAt < to.startsAt)) continue;
    for (const kinds of matchKinds(seatings.get(from.id)?.kinds ?? [], seating.kinds))
      await fillSeats(change, {
        from: { termId: from.id, plan: kinds.from.plan },
        to: { termId: to.id, kind: kinds.to },
        reason,
      });
  }
}

/** The two come together by a merge, or are back together. Any other move may be a mistake. */
function joinsForGood(before: StoredTerm[], from: StoredTerm, to: StoredTerm): boolean {
  const [oldFrom, oldTo] = [from, to].map(({ id }) => before.find((term) => term.id === id));
  if (!oldFrom || !oldTo || oldFrom.membershipId === oldTo.membershipId) return false;
  return !!to.pins.joined?.[from.id]?.merged || !!oldTo.pins.ties?.some(({ id }) => id === from.id);
}
