// The days that the committee's report covers.
import {
  addToDay,
  dayOf,
  earliest,
  endOfDay,
  latestOn,
  startOfDay,
  withDayOfMonth,
  type Day,
} from '../../domain/calendar.js';
import { Refusal } from '../../domain/refusal.js';
import type { Reading } from '../records/ledger.js';

/** Both are included. */
export interface Days {
  from: Day;
  to: Day;
}

export interface Period extends Days {
  /** The last instant before it, so that it starts with those whom the period before ended with. */
  eve: Date;
  /** Its last instant. */
  close: Date;
}

/** By default the club's year so far. It stops at the present: nobody has left who may yet renew. */
export function periodOf(reading: Reading, asked: Partial<Days>): Period | Refusal {
  const { timeZone } = reading.config.organisation;
  const today = dayOf(reading.now, timeZone);
  const to = asked.to && asked.to < today ? asked.to : today;
  const from = asked.from ?? latestOn(yearStarts(reading), to);
  if (from > to)
    return new Refusal(
      'against-rules',
      'empty_period',
      from > today ? 'That period has not begun yet.' : 'The first day is after the last.',
    );
  return {
    from,
    to,
    eve: new Date(startOfDay(from, timeZone).getTime() - 1),
    close: earliest(reading.now, new Date(endOfDay(to, timeZone).getTime() - 1)),
  };
}

export function readyPeriods(reading: Reading): Record<string, Days> {
  const today = dayOf(reading.now, reading.config.organisation.timeZone);
  const before = (day: Day, length: string): Days => ({
    from: addToDay(day, `-${length}`),
    to: addToDay(day, '-P1D'),
  });
  const years = (name: string, starts: string): Record<string, Days> => ({
    [`This ${name}`]: { from: latestOn(starts, today), to: today },
    [`Last ${name}`]: before(latestOn(starts, today), 'P1Y'),
  });
  const starts = yearStarts(reading);
  return {
    ...(starts !== '01-01' && years('membership year', starts)),
    ...years('year', '01-01'),
    'Past 12 months': before(addToDay(today, 'P1D'), 'P1Y'),
    'Last month': before(withDayOfMonth(today, 1), 'P1M'),
  };
}

/** A club whose members all renew on 1 April counts its year from then. */
function yearStarts({ config }: Reading): string {
  const [starts = '01-01'] = config.plans.flatMap(({ term, archived }) =>
    term.kind === 'fixed' && !archived ? term.starts : [],
  );
  return starts;
}
