// A row that names a parent asks for a seat, and the parent's term gives the dates.
import { endOfDay, startOfDay, type Day } from '../calendar.js';
import type { Config } from '../config/config.js';
import type { SeatKind } from '../seats/kinds.js';
import { hasRunOut } from '../seats/seat.js';
import { isStopped, lastDayOf, type Term } from '../terms/term.js';
import { quoted } from './cells.js';
import type { RowValues } from './fields.js';
import { refuseRow, type Names } from './names.js';
import { readExactDates } from './own-terms.js';
import { personOf, type Person } from './person.js';
import { dayIn, type DateContext } from './row-dates.js';

export interface SeatRow {
  person: Person;
  /** The row's plan: a kind of seat or, in most systems, the parent's own plan. */
  plan: string | null;
  /** Its status says that it has ended. */
  ended: boolean;
  since: Date | null;
  lastDay: Day | null;
  endsAt: Date | null;
}

export function seatRowOf(values: RowValues, names: Names, context: DateContext): SeatRow {
  const { timeZone } = context.today;
  const firstDay = dayIn('start', values, context) ?? dayIn('joined', values, context);
  const lastDay = dayIn('end', values, context) ?? null;
  const { startsAt, endsAt } = readExactDates(values, { firstDay, lastDay }, timeZone);
  return {
    person: personOf(values),
    plan: values.plan ? names.plans.find(values.plan).code : null,
    ended: !!values.status && names.status(values.status) !== 'active',
    since: startsAt ?? (firstDay ? startOfDay(firstDay, timeZone) : null),
    lastDay,
    endsAt: endsAt ?? (lastDay ? endOfDay(lastDay, timeZone) : null),
  };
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
    throw refuseRow(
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
