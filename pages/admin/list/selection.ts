// Which members a page of the list is about, as its address says.
import { z } from 'zod';
import type { Values } from '../../../api/http/guard.js';
import { endOfDay } from '../../../domain/calendar.js';
import { day, line, parseInput } from '../../../domain/fields.js';
import { Refusal } from '../../../domain/refusal.js';
import { matching } from '../../../ledger/members/search.js';
import type { Reading } from '../../../ledger/records/ledger.js';
import { LEAVING_REASONS } from '../../../ledger/records/member.js';
import type { Sorting } from '../../../ledger/reports/member-list.js';
import { STANDINGS, type StandingFilter } from '../../../ledger/reports/standing.js';
import { listFilters, renewalFilter, tickedNumbers } from '../audience.js';

const view = listFilters.extend({ on: day.optional(), sort: line(100).optional() });

export interface Selection {
  view: z.output<typeof view>;
  /** The view again, for a link or a form. */
  values: Values;
  sorting: Sorting;
  /** With none, it is the whole view. */
  ticked: number[];
}

export function selectionIn(typed: Values): Selection {
  const parsed = parseInput(view, typed);
  const { sort = 'name' } = parsed;
  return {
    view: parsed,
    values: Object.fromEntries(Object.keys(parsed).map((name) => [name, typed[name]])),
    sorting: { by: sort.replace(/^-/, ''), down: sort.startsWith('-') },
    ticked: tickedNumbers(typed),
  };
}

export function valuesWithTicks({ values, ticked }: Selection): Values {
  return { ...values, ...Object.fromEntries(ticked.map((number) => [`n:${number}`, 'on'])) };
}

/** Someone who was ticked stays chosen, also if they have left the view since. */
export async function filterOf(
  reading: Reading,
  { view, ticked }: Selection,
): Promise<StandingFilter> {
  const { on, standing, plan, chapter, applied, joinedSince } = view;
  const at = on
    ? new Date(endOfDay(on, reading.config.organisation.timeZone).getTime() - 1)
    : reading.now;
  if (ticked.length > 0) return { at, plan, chapter, found: { number: { in: ticked } } };
  // Passed over, it would leave everyone in a view that looks narrowed.
  if (view.endsBy && view.renewed === undefined)
    throw new Refusal(
      'against-rules',
      'field_required',
      'With a day that terms end by, also choose under Renewal.',
    );
  return {
    ...{ at, plan, chapter, applied, joinedSince, ...renewalFilter(view, reading) },
    found: await matching(reading, view),
    standing: STANDINGS.find((each) => each === standing),
    left: standing === 'any-leaver' ? 'any' : LEAVING_REASONS.find((each) => each === standing),
  };
}
