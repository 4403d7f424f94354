// The first and last day that a row gives.
import { addToDay, type Day } from '../calendar.js';
import type { Plan } from '../config/plan.js';
import { quoted } from './cells.js';
import type { DateField, RowValues } from './fields.js';
import { layoutNamed } from './layouts.js';
import { refuseRow } from './names.js';
import type { NoteCode } from './notes.js';
import { dateSettingOf, type Survey, type Today } from './survey.js';
import { readDate } from './written-date.js';

export interface DateContext {
  survey: Survey;
  today: Today;
  /** For rows that have no end. */
  lastDay?: Day;
}

export interface RowEnd {
  /** Null for life. */
  lastDay: Day | null;
  note?: NoteCode;
}

const NEVER = /^(never|life|lifetime|for life|no expiry|never expires)$/i;
const NOTHING = /^(n\/?a|none|null|[-–—]+|0000-00-00.*)$/i;

export function dayIn(field: DateField, values: RowValues, context: DateContext): Day | undefined {
  const { survey, today } = context;
  const text = values[field];
  if (!text || NOTHING.test(text) || NEVER.test(text)) return undefined;
  const order = survey.dateOrders[field] ?? 'dmy';
  const date = readDate(text, dateSettingOf(field, today));
  const day = date?.[order];
  if (day) return day;
  const cell = `${quoted(text)} under ${quoted(survey.header[survey.places[field] ?? 0] ?? '')}`;
  throw refuseRow(
    date
      ? `${cell} is not a date with the ${order === 'dmy' ? 'day' : 'month'} first.`
      : `${cell} is not a day that exists. Write it like 2027-12-31.`,
  );
}

/** Undefined if nothing says when the term ends. */
export function endIn(values: RowValues, plan: Plan, context: DateContext): RowEnd | undefined {
  const lastDay = dayIn('end', values, context);
  // Systems that need an end for every term write the last day there is.
  if (lastDay) return { lastDay: lastDay === '9999-12-31' ? null : lastDay };
  const due = dayIn('renewalDue', values, context);
  if (due) return { lastDay: addToDay(due, '-P1D') };
  const nextPayment = dayIn('nextPayment', values, context);
  if (nextPayment) return { lastDay: nextPayment, note: 'recurring' };

  const written = values.end ?? values.renewalDue ?? '';
  const never = NEVER.test(written) || layoutNamed(context.survey.layout).never?.test(written);
  if (never || plan.term.kind === 'lifetime') return { lastDay: null };
  return context.lastDay ? { lastDay: context.lastDay, note: 'last-day-given' } : undefined;
}
