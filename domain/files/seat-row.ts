// A row that names a parent asks for a seat, and the parent's term gives the dates.
import { endOfDay, startOfDay, type Day } from '../calendar.js';
import type { Config } from '../config/config.js';
import { Refusal } from '../refusal.js';
import type { SeatKind } from '../seats/kinds.js';
import { hasRunOut } from '../seats/seat.js';
import { isStopped, lastDayOf, type Term } from '../terms/term.js';
import { quoted } from './cells.js';
import type { RowValues } from './fields.js';
import { refuseRow, type Names } from './names.js';
import { readExactDates } from './own-terms.js';
import type { Person } from './person.js';
import { dayIn, type DateContext } from './row-dates.js';

export interface SeatRow {
  person: Person;
  /** The row's plan: a kind of seat or, in most systems, the parent's own plan. */
  plan: string | null;
  /** It names its parent by email, and has what a term of its own needs. */
  standsAlone: boolean;
  /** Its status says that it has ended. */
  ended: boolean;
  since: Date | null;
  lastDay: Day | null;
  endsAt: Date | null;
}

export function seatRowOf(
  { values, person, ended }: { values: RowValues; person: Person; ended: boolean },
  names: Names,
  context: DateContext,
): SeatRow {
  const { timeZone } = context.today;
  const plan = values.plan ? names.plans.find(values.plan) : undefined;
  const firstDay = dayIn('start', values, context, plan) ?? person.joinedOn ?? undefined;
  const lastDay = dayIn('end', values, context, plan) ?? null;
  const { startsAt, endsAt } = readExactDates(values, { firstDay, lastDay }, timeZone);
  return {
    person,
    plan: plan?.code ?? null,
    ended,
    standsAlone:
      !!values.parent?.includes('@') && !!(values.end ?? values.renewalDue ?? values.paid),
    since: startsAt ?? (firstDay ? startOfDay(firstDay, timeZone) : null),
    lastDay,
    endsAt: endsAt ?? (lastDay ? endOfDay(lastDay, timeZone) : null),
  };
}

/** A row with a plan that is never a seat has a term of its own, and its parent is its contact. */
export function hasOwnTerm({ plan, parent }: RowValues, names: Names, { plans }: Config): boolean {
  const own = plan && parent?.includes('@') && names.plans.lookUp(plan);
  return (
    !!own &&
    own.seats.length === 0 &&
    !plans.some(({ seats }) => seats.some((seat) => seat.plan === own.code))
  );
}

export const NO_SEATS = 'parent_has_no_seats';

export function noSeats(reason: string): Refusal {
  return new Refusal('against-rules', NO_SEATS, reason);
}

type Held = Term & { planCode: string };

/** The parent's term that the seat goes on, or null if their terms, or the row, have run out. */
export function termToSitOn<T extends Held>(
  row: SeatRow,
  terms: T[],
  { config, now }: { config: Config; now: Date },
): T | null {
  const seatPlans = (term: T): string[] =>
    config.plans.find(({ code }) => code === term.planCode)?.seats.map(({ plan }) => plan) ?? [];
  const withSeats = terms.filter((term) => seatPlans(term).length > 0);
  if (withSeats.length === 0) {
    const plans = [...new Set(terms.map(({ planCode }) => quoted(planCode)))].join(' or ');
    throw noSeats(
      `The parent has ${plans ? `no seats: give the plan ${plans} seats in the configuration` : 'no term to give a seat on'}. If the column does not mean a seat, map parent to null.`,
    );
  }
  const named = (term: T): boolean => [term.planCode, ...seatPlans(term)].includes(row.plan ?? '');
  const [term] = withSeats
    .filter(
      (each) => !hasRunOut(each, now) && !(isStopped(each) && each.cancelledAt <= each.startsAt),
    )
    .sort((a, b) => Number(named(b)) - Number(named(a)) || Number(a.startsAt) - Number(b.startsAt));
  if (!term || row.ended) return null;
  const ranOut = row.lastDay && row.endsAt && row.endsAt <= now && row.lastDay !== lastDayOf(term);
  return ranOut ? null : term;
}

/** The kind that the row names; failing that, any that shares the parent's dates. */
export function kindsFor({ plan }: SeatRow, kinds: SeatKind[]): SeatKind[] {
  const named = kinds.filter((kind) => kind.plan === plan);
  const fitting = named.length > 0 ? named : kinds.filter(({ method }) => method === 'copy');
  if (fitting.length > 0) return fitting;
  const plans = kinds.map((kind) => kind.plan).join(' or ');
  throw refuseRow(
    `The parent's seats run for their own days. Write the plan as ${plans} to start one.`,
  );
}
