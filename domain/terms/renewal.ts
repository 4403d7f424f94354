// Where a purchase goes, given what the membership already holds.
import { earliest, END_OF_TIME, endOfDay, latest, opensADay, startOfItsDay } from '../calendar.js';
import { freshSpan, spanFrom } from './span.js';
import { isStopped, type Conditions, type Span, type Term } from './term.js';

export type Purchase = Conditions & Pick<Term, 'paidAt' | 'cancelledAt'>;

/** Why money can buy no term. */
export type Obstacle = 'held_for_life' | 'season_over' | 'season_already_held';

/** The stretch that a later term queues behind. */
export type Predecessor = Pick<Term, 'endsAt' | 'cutoffAt' | 'anchorDay'>;

export function spanOfPurchase(purchase: Purchase, earlier: Term[]): Span | Obstacle {
  const last = predecessorOf(purchase, earlier);
  const fresh = freshSpan(purchase, purchase.paidAt);
  if (last && (!last.endsAt || isForGood(last.endsAt, purchase.timeZone))) return 'held_for_life';
  if (fresh.endsAt && fresh.endsAt <= purchase.paidAt) return 'season_over';
  if (!last?.endsAt || !continues(purchase, { ...last, endsAt: last.endsAt }, fresh)) return fresh;

  const queued = spanFrom(purchase, { startsAt: last.endsAt, anchorDay: last.anchorDay });
  if (queued.endsAt && queued.endsAt <= queued.startsAt) return 'season_already_held';
  // Grace longer than the term: nobody should pay for time that has all gone by.
  return queued.endsAt && queued.endsAt <= purchase.paidAt ? fresh : queued;
}

/** Old systems write "for life" as a last day of 9999-12-31. Nothing fits behind that. */
function isForGood(endsAt: Date, zone: string): boolean {
  return endsAt.getUTCFullYear() === 9999 && endsAt >= endOfDay('9999-12-31', zone);
}

function continues(purchase: Purchase, last: Predecessor & { endsAt: Date }, fresh: Span): boolean {
  switch (purchase.renewal) {
    case 'continuous':
      return purchase.paidAt < (last.cutoffAt ?? last.endsAt) || fresh.startsAt < last.endsAt;
    case 'after-end':
      return fresh.startsAt < last.endsAt;
    case 'from-payment':
      // Two payments on one day would otherwise buy the same days twice.
      return fresh.endsAt !== null && fresh.endsAt <= last.endsAt;
  }
}

/** Of the terms that count for this purchase, the one that ends last. */
export function predecessorOf(purchase: Purchase, earlier: Term[]): Predecessor | undefined {
  const { rule, timeZone } = purchase;
  // The spring can still be bought by someone who already has the autumn.
  const horizon = rule.kind === 'season' ? endOfDay(rule.lastDay, timeZone) : END_OF_TIME;
  const end = ({ endsAt }: Predecessor): number => endsAt?.getTime() ?? Number.MAX_SAFE_INTEGER;
  return earlier
    .filter((term) => term.startsAt < horizon)
    .flatMap((term) => whatCounts(term, purchase))
    .sort((a, b) => end(b) - end(a))[0];
}

function whatCounts(term: Term, purchase: Purchase): Predecessor[] {
  if (term.cancellation === 'at-end') return [{ ...term, cutoffAt: term.endsAt }];
  if (!isStopped(term)) return [term];
  if (term.cancellation === 'now' || purchase.paidAt >= term.cancelledAt) return [];
  // A term that was cancelled first keeps the dates it had then.
  if (purchase.cancelledAt && purchase.cancelledAt < term.cancelledAt) return [term];
  if (term.endsAt && term.cancelledAt >= term.endsAt) return [term];

  // The money went back, so what was queued moves up to where this term stopped.
  const stopped = opensADay(term.startsAt, term.timeZone)
    ? startOfItsDay(term.cancelledAt, term.timeZone)
    : term.cancelledAt;
  const endsAt = earliest(latest(term.startsAt, stopped), term.endsAt);
  return [{ endsAt, cutoffAt: endsAt, anchorDay: null }];
}
