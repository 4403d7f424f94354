// Where a purchase goes, given what the membership already holds.
import {
  addToInstant,
  dayOf,
  daysDuration,
  earliest,
  endOfDay,
  latest,
  opensADay,
  sameInstant,
  startOfDay,
  startOfItsDay,
} from '../calendar.js';
import { tiedTo, type Neighbour } from './pins.js';
import { freshSpan, renewalSpan, spanFrom } from './span.js';
import {
  firstDayOf,
  isVoid,
  soldAs,
  soldSpanOf,
  type Conditions,
  type Sold,
  type Span,
  type Start,
  type Term,
} from './term.js';

export type Purchase = Conditions &
  Pick<Term, 'id' | 'paidAt' | 'cancelledAt' | 'replaces' | 'pins'>;

/** Why money can buy no term. */
export type Obstacle = 'not_approved' | 'held_for_life' | 'season_over' | 'season_already_held';

/** The stretch that a later term queues behind. */
export type Predecessor = Pick<Term, 'endsAt' | 'cutoffAt' | 'anchorDay' | 'timeZone'>;

/** The stretch that a purchase buys. */
export function sell(purchase: Purchase, earlier: Neighbour[]): Sold | Obstacle {
  const { paidAt, timeZone, rule } = purchase;
  const last = predecessorOf(purchase, earlier);
  const replaced = [...earlier, ...tiedTo(purchase, 'ahead')].filter(({ id }) =>
    purchase.replaces.includes(id),
  );
  // A term that has not begun is replaced from its own start, except by a season, which has one too.
  const from = latest(paidAt, earliest(...replaced.map(({ startsAt }) => startsAt)) ?? paidAt);
  const fresh = freshSpan(purchase, rule.kind === 'season' ? paidAt : from);
  const rolledOver =
    rule.kind === 'rolling' && !sameInstant(fresh.endsAt, spanFrom(purchase, fresh).endsAt);
  const asFresh = soldAs(fresh, { inDays: rolledOver });

  if (last && (!last.endsAt || isForGood(last.endsAt, timeZone))) return 'held_for_life';
  if (fresh.endsAt && fresh.endsAt <= paidAt) return 'season_over';
  if (!last?.endsAt || !continues(purchase, { ...last, endsAt: last.endsAt }, fresh))
    return asFresh;

  const queued = renewalSpan(purchase, startAfter({ ...last, endsAt: last.endsAt }, timeZone));
  if (rule.kind === 'season' && firstDayOf({ ...queued, timeZone }) > rule.lastDay)
    return 'season_already_held';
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
  // A day is a day in whichever zone, so the hours between two midnights are neither a gap nor a term.
  const { startZone } = startAfter(last, purchase.timeZone);
  const byDay = startZone && opensADay(fresh.startsAt, purchase.timeZone);
  const end = byDay ? startOfDay(dayOf(last.endsAt, startZone), purchase.timeZone) : last.endsAt;
  const meets = purchase.paidAt < last.endsAt && sameInstant(fresh.startsAt, end);
  switch (purchase.renewal) {
    case 'continuous':
      return purchase.paidAt < (last.cutoffAt ?? last.endsAt) || fresh.startsAt < last.endsAt;
    case 'after-end':
      return meets || fresh.startsAt < last.endsAt;
    case 'from-payment':
      // Two payments on one day would otherwise buy the same days twice.
      return meets || (fresh.endsAt !== null && fresh.endsAt <= end);
  }
}

/** Of the terms that count for this purchase, the one that ends last. */
export function predecessorOf(purchase: Purchase, earlier: Neighbour[]): Predecessor | undefined {
  const ahead = [...earlier, ...tiedTo(purchase, 'ahead')];
  const changes = [...ahead, ...earlier.flatMap((term) => tiedTo(term))];
  const replaced = [...purchase.replaces, ...changes.flatMap(replacedBy)];
  const end = ({ endsAt }: Predecessor): number => endsAt?.getTime() ?? Number.MAX_SAFE_INTEGER;
  return ahead
    .filter(({ id }) => !purchase.pins.joined?.[id]?.overlapped)
    .filter((term) => !comesAfterSeason(term, purchase) && !replaced.includes(term.id))
    .flatMap((term) => whatCounts(term, purchase))
    .sort((a, b) => end(b) - end(a))[0];
}

/** The spring can still be bought by someone who already has the autumn, also if that was pushed on. */
function comesAfterSeason(term: Neighbour | Term, { rule }: Purchase): boolean {
  if (rule.kind !== 'season') return false;
  if (!('origin' in term)) return dayOf(term.startsAt, term.timeZone) > rule.lastDay;
  const sold = term.pins.start ? term : { ...term, ...soldSpanOf(term) };
  return firstDayOf(term) > rule.lastDay && firstDayOf(sold) > rule.lastDay;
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
