// Where a purchase goes, given what the membership already holds.
import {
  addToInstant,
  daysDuration,
  earliest,
  END_OF_TIME,
  endOfDay,
  latest,
  opensADay,
  sameInstant,
  startOfItsDay,
} from '../calendar.js';
import { tiedTo, type Neighbour } from './pins.js';
import { freshSpan, renewalSpan, spanFrom } from './span.js';
import {
  isVoid,
  soldAs,
  type Conditions,
  type Sold,
  type Span,
  type Start,
  type Term,
} from './term.js';

export type Purchase = Conditions &
  Pick<Term, 'id' | 'paidAt' | 'cancelledAt' | 'replaces' | 'pins'>;

/** Why money can buy no term. */
export type Obstacle = 'held_for_life' | 'season_over' | 'season_already_held';

/** The stretch that a later term queues behind. */
export type Predecessor = Pick<Term, 'endsAt' | 'cutoffAt' | 'anchorDay' | 'timeZone'>;

/** The stretch that a purchase buys. */
export function sell(purchase: Purchase, earlier: Neighbour[]): Sold | Obstacle {
  const { paidAt, timeZone, rule } = purchase;
  const last = predecessorOf(purchase, earlier);
  const replaced = earlier.filter(({ id }) => purchase.replaces.includes(id));
  // A term that has not begun is replaced from its own start.
  const from = latest(paidAt, earliest(...replaced.map(({ startsAt }) => startsAt)) ?? paidAt);
  const fresh = freshSpan(purchase, from);
  const rolledOver =
    rule.kind === 'rolling' && !sameInstant(fresh.endsAt, spanFrom(purchase, fresh).endsAt);
  const asFresh = soldAs(fresh, { inDays: rolledOver });

  if (last && (!last.endsAt || isForGood(last.endsAt, timeZone))) return 'held_for_life';
  if (fresh.endsAt && fresh.endsAt <= paidAt) return 'season_over';
  if (!last?.endsAt || !continues(purchase, { ...last, endsAt: last.endsAt }, fresh))
    return asFresh;

  const queued = renewalSpan(purchase, startAfter({ ...last, endsAt: last.endsAt }, timeZone));
  if (queued.endsAt && queued.endsAt <= queued.startsAt) return 'season_already_held';
  // Grace longer than the term: nobody should pay for time that has all gone by.
  return queued.endsAt && queued.endsAt <= paidAt ? asFresh : soldAs(queued, { renewal: true });
}

/** The instant at which a term ends, as the day after its last, whichever zone it was sold in. */
export function startAfter(last: Predecessor & { endsAt: Date }, zone: string): Start {
  const otherMidnight = last.timeZone !== zone && opensADay(last.endsAt, last.timeZone);
  return {
    startsAt: last.endsAt,
    startZone: otherMidnight ? last.timeZone : null,
    anchorDay: last.anchorDay,
  };
}

/** Old systems write "for life" as a last day of 9999-12-31. Nothing fits behind that. */
export function isForGood(endsAt: Date, zone: string): boolean {
  return endsAt.getUTCFullYear() === 9999 && endsAt >= endOfDay('9999-12-31', zone);
}

function continues(purchase: Purchase, last: Predecessor & { endsAt: Date }, fresh: Span): boolean {
  if (purchase.replaces.length > 0) return fresh.startsAt <= last.endsAt;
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
export function predecessorOf(purchase: Purchase, earlier: Neighbour[]): Predecessor | undefined {
  const { rule, timeZone } = purchase;
  // The spring can still be bought by someone who already has the autumn.
  const horizon = rule.kind === 'season' ? endOfDay(rule.lastDay, timeZone) : END_OF_TIME;
  const replaced = [...purchase.replaces, ...earlier.flatMap(replacedBy)];
  const end = ({ endsAt }: Predecessor): number => endsAt?.getTime() ?? Number.MAX_SAFE_INTEGER;
  return [...earlier, ...tiedTo(purchase, 'ahead')]
    .filter(({ id, startsAt }) => startsAt < horizon && !replaced.includes(id))
    .flatMap((term) => whatCounts(term, purchase))
    .sort((a, b) => end(b) - end(a))[0];
}

/** A change of plan is taken back with its money. */
export function replacedBy({ replaces, cancellation }: Neighbour): string[] {
  return cancellation === null || cancellation === 'now' || cancellation === 'at-end'
    ? replaces
    : [];
}

function whatCounts(term: Neighbour, purchase: Purchase): Predecessor[] {
  const { cancelledAt, pins, timeZone } = term;
  if (isVoid(term)) return [];
  if (!cancelledAt || pins.keepsPlaceFor?.includes(purchase.id)) return [term];
  if (term.cancellation === 'at-end') return [{ ...term, cutoffAt: term.endsAt }];
  if (pins.keepsPlaceFor || purchase.paidAt >= cancelledAt) return [];
  // A term that was cancelled first keeps the dates it had then.
  if (purchase.cancelledAt && purchase.cancelledAt < cancelledAt && !purchase.pins.keepsPlaceFor)
    return [term];
  if (term.endsAt && cancelledAt >= term.endsAt) return [term];

  // Its time vanished without staff wanting that, so what was queued moves up to where it stopped.
  const byDay =
    opensADay(term.startsAt, timeZone) || (!!term.endsAt && opensADay(term.endsAt, timeZone));
  const endsAt = byDay ? startOfItsDay(cancelledAt, timeZone) : cancelledAt;
  return endsAt > term.startsAt ? [{ endsAt, cutoffAt: endsAt, anchorDay: null, timeZone }] : [];
}

const DUE_DAYS = 90;

/** From 90 days before the end, or a third of the term if that is less, until a year after the cutoff. */
export function isRenewalDue({ startsAt, endsAt, cutoffAt, timeZone }: Term, at: Date): boolean {
  if (!endsAt) return false;
  const lastThird = new Date(endsAt.getTime() - (endsAt.getTime() - startsAt.getTime()) / 3);
  const from = latest(addToInstant(endsAt, daysDuration(-DUE_DAYS), timeZone), lastThird);
  return from <= at && at < addToInstant(cutoffAt ?? endsAt, 'P1Y', timeZone);
}
