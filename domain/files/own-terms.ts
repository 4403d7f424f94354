// The columns in which an export keeps what a list of days and plans cannot say.
import { z } from 'zod';
import { dayBefore, dayOf, endOfDay, sameInstant, startOfDay, type Day } from '../calendar.js';
import { instant } from '../fields.js';
import type { Dates } from '../terms/edit.js';
import { naturalCutoff, type Conditions, type Term } from '../terms/term.js';
import type { RowValues } from './fields.js';
import { refuseRow } from './names.js';
import { checked } from './person.js';

const CANCELLATION = z.enum(
  ['now', 'at-end', 'refund', 'dispute', 'paused'],
  'is not a known kind',
);
export const YES_OR_NO = z.stringbool({ error: 'must be yes or no' });

/** As days, with an instant beside each that a day alone would get wrong. */
export function writeSpan(
  { startsAt, endsAt }: Pick<Term, 'startsAt' | 'endsAt'>,
  zone: string,
): RowValues {
  const firstDay = dayOf(startsAt, zone);
  const lastDay = endsAt && dayBefore(endsAt, zone);
  return {
    start: firstDay,
    end: lastDay ?? 'Never',
    startsAt: unless(startOfDay(firstDay, zone), startsAt),
    endsAt: unless(lastDay ? endOfDay(lastDay, zone) : null, endsAt),
  };
}

/** `conditions` are those that an import would give the term. */
export function writeTerm(term: Term, conditions: Conditions): RowValues {
  const implied = term.pins.cutoff ? null : naturalCutoff({ ...term, ...conditions });
  return {
    cutoffAt: unless(implied, term.cutoffAt),
    paidAt: term.paidAt.toISOString(),
    autoRenews: term.autoRenews ? 'yes' : undefined,
    cancellation: term.cancellation ?? undefined,
    cancelledAt: term.cancelledAt?.toISOString(),
    ...writeSpan(term, conditions.timeZone),
  };
}

function unless(implied: Date | null, actual: Date | null): string | undefined {
  return sameInstant(implied, actual) ? undefined : actual?.toISOString();
}

/** A day that was edited in a spreadsheet counts for more than the instant left beside it. */
export function readExactDates(
  values: RowValues,
  { firstDay, lastDay }: { firstDay?: Day; lastDay: Day | null },
  zone: string,
): Dates {
  const startsAt = instantIn('start', values.startsAt);
  const endsAt = instantIn('end', values.endsAt);
  const cutoffAt = instantIn('cutoff', values.cutoffAt);
  const stillLater = cutoffAt && lastDay && dayBefore(cutoffAt, zone) >= lastDay;
  return {
    ...(startsAt && dayOf(startsAt, zone) === firstDay ? { startsAt } : { firstDay }),
    ...(endsAt && dayBefore(endsAt, zone) === lastDay ? { endsAt } : { lastDay }),
    ...(stillLater && { cutoffAt }),
  };
}

export function withExactFacts(term: Term, values: RowValues): Term {
  const { autoRenews, cancellation } = values;
  const exact = {
    ...term,
    paidAt: instantIn('time of payment', values.paidAt) ?? term.paidAt,
    autoRenews: autoRenews ? checked('auto-renewal', YES_OR_NO, autoRenews) : term.autoRenews,
  };
  if (!cancellation) return exact;
  const cancelledAt = instantIn('time of cancellation', values.cancelledAt);
  if (!cancelledAt) throw refuseRow('The term is cancelled, but the row does not say when.');
  const how = checked('cancellation', CANCELLATION, cancellation.toLowerCase());
  return { ...exact, cancellation: how, cancelledAt };
}

export function instantIn(what: string, text?: string): Date | undefined {
  return text ? checked(what, instant, text.toUpperCase()) : undefined;
}
