// Terms that no payment bought: given by staff, or brought from an earlier system.
import {
  addToInstant,
  earliest,
  endOfDay,
  latest,
  negated,
  sameInstant,
  startOfDay,
  startOfItsDay,
} from '../calendar.js';
import { Refusal } from '../refusal.js';
import { pinCutoff, wantedDates, type Dates } from './edit.js';
import { refuseObstacle } from './obstacles.js';
import { newPurchase } from './purchase.js';
import { spanFrom, startingAt } from './span.js';
import { newTerm, soldAs, type Conditions, type Entered, type Span, type Term } from './term.js';

export const LEGACY_STATUSES = ['active', 'expired', 'cancelled'] as const;
export type LegacyStatus = (typeof LEGACY_STATUSES)[number];

export interface ByHand {
  id: string;
  now: Date;
  conditions: Conditions;
  dates: Dates;
}

/** Dates that are left out follow the plan: with none, it goes where a purchase today would. */
export function manualTerm(given: ByHand, held: Term[]): Term {
  const { conditions, dates, now } = given;
  const start = givenStart(given);
  const end = givenEnd(given);
  if (start) return dated(given, spanFrom(conditions, startingAt(start)));
  if (end !== undefined) {
    const today = startOfItsDay(now, conditions.timeZone);
    const startsAt = end && end <= now ? assumedStart(given, end) : today;
    return dated(given, { ...startingAt(startsAt), endsAt: end });
  }
  const bought = newPurchase(held, enteredOf(given), conditions);
  if (typeof bought === 'string') throw refuseObstacle(bought);
  const term: Term = { ...bought, origin: 'given', soldWithEdits: null };
  return pinCutoff(term, wantedDates(term, dates).cutoffAt);
}

/** All that an old list must say is when the term ends, and how it stands. */
export function legacyTerm(given: ByHand, status: LegacyStatus): Term {
  const { now } = given;
  const endsAt = givenEnd(given);
  if (endsAt === undefined && given.conditions.rule.kind !== 'lifetime') {
    throw Refusal.field('end_required', 'lastDay', 'is required for a legacy term');
  }
  const startsAt = givenStart(given) ?? assumedStart(given, endsAt ?? null);
  const term = dated(given, { ...startingAt(startsAt), endsAt: endsAt ?? null });
  if (status === 'active') return term;
  if (status === 'cancelled') {
    return { ...term, cancellation: 'now', cancelledAt: earliest(now, term.endsAt) };
  }
  if (!term.endsAt || term.endsAt > now) {
    throw Refusal.field('status_disagrees', 'status', 'is expired, but the term has not ended');
  }
  // The old system has already cut this member off, so the plan's grace must not let them back in.
  if (term.cutoffAt && term.cutoffAt <= now) return term;
  const today = startOfItsDay(now, term.timeZone);
  return pinCutoff(term, latest(term.endsAt, today));
}

function dated(given: ByHand, span: Span): Term {
  const { dates } = given;
  const end = givenEnd(given);
  const endsAt = end === undefined ? span.endsAt : end;
  const startsAt = givenStart(given) ?? span.startsAt;
  if (endsAt && endsAt <= startsAt) {
    const field = dates.endsAt ? 'endsAt' : 'lastDay';
    throw Refusal.field('end_before_start', field, 'must not be before the start');
  }
  const anchorDay = end === undefined ? span.anchorDay : null;
  const sold = soldAs(
    { startsAt, startZone: null, endsAt, anchorDay },
    { inDays: end !== undefined },
  );
  const term = newTerm(enteredOf(given), given.conditions, sold);
  const checked = wantedDates(term, dates);
  if (!sameInstant(checked.startsAt, startsAt)) throw disagreement('firstDay');
  if (!sameInstant(checked.endsAt, endsAt)) throw disagreement('lastDay');
  return pinCutoff(term, checked.cutoffAt);
}

function disagreement(field: string): Refusal {
  return Refusal.field(
    'dates_disagree',
    field,
    'is not the day of the instant given; give only one',
  );
}

/** One length before the end, but never after today: the member is known to have joined. */
function assumedStart({ conditions, now }: ByHand, endsAt: Date | null): Date {
  const { rule, timeZone } = conditions;
  const today = startOfItsDay(now, timeZone);
  if (!endsAt) return today;
  const length = 'length' in rule ? rule.length : 'P1Y';
  const seasonStart = rule.kind === 'season' ? startOfDay(rule.firstDay, timeZone) : null;
  if (seasonStart && seasonStart < endsAt) return seasonStart;
  return earliest(today, addToInstant(endsAt, negated(length), timeZone));
}

function enteredOf({ id, now }: ByHand): Entered {
  return { id, createdAt: now, paidAt: now, origin: 'given' };
}

function givenStart({ dates, conditions }: ByHand): Date | undefined {
  return (
    dates.startsAt ?? (dates.firstDay ? startOfDay(dates.firstDay, conditions.timeZone) : undefined)
  );
}

function givenEnd({ dates, conditions }: ByHand): Date | null | undefined {
  if (dates.endsAt !== undefined) return dates.endsAt;
  return typeof dates.lastDay === 'string'
    ? endOfDay(dates.lastDay, conditions.timeZone)
    : dates.lastDay;
}
