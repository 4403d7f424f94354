// The stretches of time that a row says were paid for.
import { addToDay, dayBefore, roughDays, startOfDay, type Day } from '../calendar.js';
import type { Plan } from '../config/plan.js';
import type { LegacyStatus } from '../terms/by-hand.js';
import { freshSpan } from '../terms/span.js';
import { isMarked, isYes, quoted, tidy } from './cells.js';
import type { RowValues } from './fields.js';
import { layoutNamed } from './layouts.js';
import { refuseRow } from './names.js';
import type { NoteCode } from './notes.js';
import { dayIn, LAST_DAY_THERE_IS, NEVER, type DateContext } from './row-dates.js';
import { leavingNamed } from './status-words.js';
import { daysOf, readPeriod, yearsInHeader } from './written-period.js';

export interface RowSpan {
  firstDay?: Day;
  /** Null for life. */
  lastDay: Day | null;
  note?: NoteCode;
}

export interface TermRow {
  cells: string[];
  values: RowValues;
  plan: Plan;
  status: LegacyStatus;
}

const PAID =
  /^(paid|pd|ok|cash|cheque|check|chq|card|bacs|bank|dd|so|free|bezahlt|payé|pagado|betaald)$/i;
const UNPAID = /^(unpaid|not paid|owes|owing|owed|due|lapsed|offen|impayé|pendiente|open)$/i;
const AMOUNT_OR_DAY =
  /^[\p{Sc} ]*\d[\d.,/ -]*(\p{Sc}|(jan|ene|f[eé][bv]|m[aä]r|mrt|a[pvb]r|ma[iy]|mei|ju[nl]|aug|ago|sep|o[ck]t|nov|d[eéi][cz]|eur|gbp|chf|pln|czk|(us|ca|au|nz)d|[dns][eko]k)[\d -]*)?$/iu;
const ONCE =
  /^(one[- ]?(time|off)|once|single|lifetime|never|einmalig|bar|überweisung|rechnung|unique|únic[oa]|eenmalig)$/i;

/** A note in place of spans says why the member gets no term. */
export function spansOf(row: TermRow, context: DateContext): RowSpan[] | NoteCode {
  const { values, plan, status } = row;
  const { places, years = [], layout } = context.survey;
  const isLife = plan.term.kind === 'lifetime';
  if (years.length > 0 && !isLife) {
    const spans = years.flatMap((place) => yearPaid(row, place, context) ?? []);
    return spans.length > 0
      ? spans.sort((a, b) => a.lastDay.localeCompare(b.lastDay))
      : 'nothing-paid';
  }

  const firstDay = dayIn('start', values, context, plan);
  const dated = endIn(row, context);
  if (dated?.lastDay) return [{ firstDay, ...dated }];
  const written = values.end ?? values.renewalDue ?? '';
  const never = !!dated || NEVER.test(written) || !!layoutNamed(layout).never?.test(written);
  const recurs = layout !== 'tenure' && paysAgain(row, never, context);
  if ((never || isLife) && !recurs)
    return status === 'expired' ? 'ended-undated' : [{ firstDay, lastDay: null }];
  if (context.lastDay && status !== 'expired')
    return [{ firstDay, lastDay: context.lastDay, note: 'last-day-given' }];

  // Beside a column of ends, a start may be that of a membership which has been renewed since.
  const hasEnds = 'end' in places || 'renewalDue' in places;
  const paid = dayIn('paid', values, context, plan) ?? (hasEnds || recurs ? undefined : firstDay);
  const { timeZone } = context.today;
  const bought = paid && freshSpan({ rule: plan.term, timeZone }, startOfDay(paid, timeZone));
  if (bought && bought.endsAt)
    return [{ firstDay: paid, lastDay: dayBefore(bought.endsAt, timeZone), note: 'end-from-plan' }];
  if (status !== 'active') return 'ended-undated';
  if (recurs) return 'recurring-undated';
  if ('paid' in places && !hasEnds) return 'nothing-paid';
  throw refuseRow(
    `There is no end date, and ${quoted(plan.name)} is not a lifetime plan. Write the last day or Never, or give --last-day (lastDay in the API).`,
  );
}

function endIn({ values, plan, status }: TermRow, context: DateContext): RowSpan | undefined {
  const lastDay = dayIn('end', values, context, plan);
  const { subscriptions } = layoutNamed(context.survey.layout);
  if (lastDay && lastDay !== LAST_DAY_THERE_IS && !(subscriptions && values.nextPayment))
    return { lastDay, note: readPeriod(values.end ?? '') ? 'end-of-period' : undefined };
  const due = dayIn('renewalDue', values, context, plan);
  if (due && due !== LAST_DAY_THERE_IS) return { lastDay: addToDay(due, '-P1D') };
  // A subscription's end may lie beyond what has been paid, and its next payment beyond its end.
  const next = dayIn('nextPayment', values, context);
  if (next && !(lastDay && lastDay < next))
    return { lastDay: next, note: status === 'active' ? 'recurring' : undefined };
  const last = lastDay ?? due;
  return last ? { lastDay: last === LAST_DAY_THERE_IS ? null : last } : undefined;
}

/** In a subscription, "Never" means that it has not been cancelled. */
function paysAgain({ values, plan }: TermRow, never: boolean, { survey }: DateContext): boolean {
  const says = (text?: string): boolean => isMarked(text) && !ONCE.test(text ?? '');
  if (says(values.recurring) || says(values.subscription)) return true;
  const { term } = plan;
  if (term.kind === 'lifetime') return false;
  const isShort = 'length' in term && roughDays(term.length) < 360;
  return (
    !!layoutNamed(survey.layout).subscriptions || (never && (isShort || !!values.stripeCustomer))
  );
}

function yearPaid(
  { cells, plan }: TermRow,
  place: number,
  { survey }: DateContext,
): (RowSpan & { lastDay: Day }) | null {
  const mark = tidy(cells[place] ?? '');
  const header = survey.header[place] ?? '';
  const isAmount = AMOUNT_OR_DAY.test(mark);
  if (!isMarked(mark) || UNPAID.test(mark.replace(/^[\p{Sc}\d., ]+/u, '')) || leavingNamed(mark))
    return null;
  if (isAmount && !/[1-9]/.test(mark)) return null;
  if (!isAmount && !isYes(mark) && !PAID.test(mark))
    throw refuseRow(
      `${quoted(mark)} under ${quoted(header)} does not say whether it was paid. Write yes or no.`,
    );
  const period = yearsInHeader(header);
  const days = period && daysOf(period, plan.term);
  if (!days)
    throw refuseRow(`${quoted(header)} is a season, but ${quoted(plan.name)} has no seasons.`);
  return { firstDay: days.firstDay, lastDay: days.lastDay };
}
