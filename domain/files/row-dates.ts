// The days that a row's cells give.
import type { Day } from '../calendar.js';
import type { Plan } from '../config/plan.js';
import { isNothing, quoted } from './cells.js';
import type { DateField, RowValues } from './fields.js';
import { refuseRow } from './names.js';
import { dateSettingOf, type DateColumn, type Survey, type Today } from './survey.js';
import { readDate } from './written-date.js';
import { daysOf, readPeriod } from './written-period.js';

export interface DateContext {
  survey: Survey;
  today: Today;
  /** For rows that have no end. */
  lastDay?: Day;
}

export const NEVER =
  /^(never|life|lifetime|for life|no expiry|never expires|unlimited|lebenslang|unbefristet|à vie|vitalicio|levenslang)$/i;
/** Systems that need an end for every term write the last day there is. */
export const LAST_DAY_THERE_IS = '9999-12-31';

/** Null if the text is no day in the order of its column. */
export function dayFrom(
  column: DateColumn,
  text: string,
  { survey, today }: DateContext,
): Day | null {
  const swapped = survey.swapped?.includes(column) ? swappedBack(text) : text;
  return (
    readDate(swapped, dateSettingOf(column, today))?.[survey.dateOrders[column] ?? 'dmy'] ?? null
  );
}

/** Only a date cell was swapped, and it comes as an ISO day. */
export function swappedBack(text: string): string {
  return text.replace(/^(\d{4})-(\d\d)-(\d\d)$/, '$1-$3-$2');
}

/** A year typed into a date cell shows as 1905, a sum on a blank as 1900, and a program's zero as 1970. */
export function isLikely(day: Day, { year }: Today): boolean {
  const isZero = day === '1970-01-01' || day === '1969-12-31';
  return day >= '1920' && !isZero && Number(day.slice(0, 4)) <= year + 100;
}

/** With a `plan`, a year, a season or a month stands for its first or last day. */
export function dayIn(
  field: DateField,
  values: RowValues,
  context: DateContext,
  plan?: Plan,
): Day | undefined {
  const { survey, today } = context;
  const text = values[field];
  if (!text || text === '0' || isNothing(text) || NEVER.test(text)) return undefined;
  const refuse = (why: string): Error =>
    refuseRow(
      `${quoted(text)} under ${quoted(survey.header[survey.places[field] ?? 0] ?? '')} ${why}`,
    );

  const day = dayFrom(field, text, context);
  if (day && (isLikely(day, today) || day === LAST_DAY_THERE_IS || values.termId)) return day;
  if (day) throw refuse('is not a likely date. Write the day like 2027-12-31, or Never.');
  const period = plan && readPeriod(text);
  if (period && isLikely(`${period.year}-06-01`, today)) {
    const days = daysOf(period, plan.term);
    if (days) return field === 'end' ? days.lastDay : days.firstDay;
    throw refuse(`is a season, but ${quoted(plan.name)} has no seasons. Write the last day.`);
  }
  throw refuse(
    readDate(text, dateSettingOf(field, today))
      ? `is not a date with the ${survey.dateOrders[field] === 'mdy' ? 'month' : 'day'} first.`
      : 'is not a day that exists. Write it like 2027-12-31.',
  );
}
