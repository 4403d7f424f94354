// Renewing or extending many members: a preview with a tick for each, then one transaction for each.
import { randomUUID } from 'node:crypto';
import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutWhatIsVisible } from '../../../api/http/about.js';
import type { Values } from '../../../api/http/guard.js';
import { count, id, paymentMethod, reason, reference } from '../../../api/http/inputs.js';
import { dayOf, startOfDay, type Day } from '../../../domain/calendar.js';
import { day, line, parseInput } from '../../../domain/fields.js';
import { orRefusal, Refusal } from '../../../domain/refusal.js';
import type { Subjects } from '../../../ledger/callers/authorise.js';
import {
  extendAsPreviewed,
  extending,
  renewAsPreviewed,
  renewing,
} from '../../../ledger/dues/many.js';
import { once } from '../../../ledger/records/idempotency.js';
import type { Change, Reading } from '../../../ledger/records/ledger.js';
import { findTerm, type StoredTerm } from '../../../ledger/records/term.js';
import { namesOf } from '../../../ledger/reports/names.js';
import { nextPage, tickedIn } from '../../frame/inputs.js';
import { action, page, type Page, type Redirect, type Visit } from '../../frame/page.js';
import { Field } from '../../parts/form.js';
import { Console } from '../../parts/layouts.js';
import { counted } from '../../parts/values.js';
import { MOST_TICKED } from '../audience.js';
import { MethodField } from '../sale-fields.js';
import { LeftOut, type Refused } from './left-out.js';
import { previewMany, type Preview } from './many-preview.js';
import { selectionIn, type Selection } from './selection.js';

const ticks = z.object({
  back: nextPage,
  terms: z.array(z.object({ term: id, promise: line(200), reference })).max(MOST_TICKED),
});
type Ticks = z.output<typeof ticks> & { typed: Values };

function ticksIn(typed: Values): Ticks {
  const terms = tickedIn(typed, 'term').map((term) => ({
    term,
    promise: typed[`term:${term}`],
    reference: typed[`reference:${term}`],
  }));
  return { ...parseInput(ticks, { back: typed.back, terms }), typed };
}

/** Whom to preview again, if that was asked for or the form's setting is no longer the previewed one. */
function toPreviewAgain(
  { again, previewed, selection }: Values,
  setting: string,
): Selection | null {
  const isStale = previewed !== undefined && previewed !== setting;
  return again || isStale ? selectionIn(Object.fromEntries(new URLSearchParams(selection))) : null;
}

const aboutTicks = ({ body }: { body: Ticks }): Subjects => ({
  term: body.terms.map(({ term }) => term),
});

/** A form that is sent twice does each member once, and is given the same answer. */
async function eachInTurn(
  {
    services: { ledger },
    caller,
    reading,
    once: form = randomUUID(),
    body,
  }: Visit & { body: Ticks },
  done: string,
  work: (change: Change, tick: Ticks['terms'][number]) => Promise<StoredTerm>,
): Promise<VNode | Redirect> {
  if (body.terms.length === 0)
    throw new Refusal(
      'against-rules',
      'nobody_ticked',
      'Nobody was ticked, so nothing was saved. Go back and tick someone.',
    );
  const refused: Refused[] = [];
  // Someone with two memberships counts once.
  const changed = new Set<unknown>();
  for (const tick of body.terms) {
    const key = { key: `form/${form}/${tick.term}`, fingerprint: done };
    const outcome = await orRefusal(
      ledger.write(caller.actor, (change) =>
        once(change, key, async () => (await work(change, tick)).memberId),
      ),
    );
    if (!(outcome instanceof Refusal)) {
      changed.add(outcome);
      continue;
    }
    const { memberId: id } = await findTerm(reading, tick.term);
    refused.push({ id, name: (await namesOf(reading, [id])).get(id), why: outcome.message });
  }
  const { back = '/admin/members' } = body;
  const notice = `${counted(changed.size, 'member was', 'members were')} ${done}.`;
  if (refused.length === 0) return { to: back, notice };
  return (
    <Console
      title={notice}
      actions={
        <a class="button" href={back}>
          Back to the list
        </a>
      }
    >
      <LeftOut title={`Not ${done}`} rows={refused} />
    </Console>
  );
}

function paidAtOn({ config, now }: Reading, paidOn: Day): Date {
  const { timeZone } = config.organisation;
  if (paidOn > dayOf(now, timeZone))
    throw new Refusal(
      'against-rules',
      'paid_in_future',
      'The day of payment is in the future. Go back and choose another.',
    );
  return paidOn === dayOf(now, timeZone) ? now : startOfDay(paidOn, timeZone);
}

const renew = { path: '/admin/members/renew', scope: 'payments:write' } as const;
const extend = { path: '/admin/members/extend', scope: 'terms:write' } as const;
const months = count(1, 1200).default(1);

function renewal(reading: Reading, paidOn: Day): Preview {
  return {
    title: 'Renew members',
    planner: renewing(paidAtOn(reading, paidOn)),
    setting: <Field name="paidOn" label="Paid on" type="date" value={paidOn} required />,
    previewed: paidOn,
    fields: <MethodField />,
    submit: 'Record the payments',
  };
}

function extension(months: number): Preview {
  return {
    title: `Extend by ${counted(months, 'month')}`,
    planner: extending(months),
    setting: <Field name="months" label="Months" type="number" value={months} required />,
    previewed: String(months),
    fields: <Field name="reason" label="Reason, for their history" />,
    submit: 'Extend them',
  };
}

export const manyMembersPages: Page[] = [
  page(
    {
      ...renew,
      query: (typed) => ({
        ...selectionIn(typed),
        ...parseInput(z.object({ paidOn: day.optional() }), typed),
      }),
      about: aboutWhatIsVisible,
    },
    ({ reading, query }) => {
      const { paidOn = dayOf(reading.now, reading.config.organisation.timeZone) } = query;
      return previewMany(reading, query, renewal(reading, paidOn));
    },
  ),
  action(
    {
      ...renew,
      body: (typed: Values) => ({
        ...ticksIn(typed),
        ...parseInput(z.object({ paidOn: day, method: paymentMethod.optional() }), typed),
      }),
      about: aboutTicks,
    },
    (visit) => {
      const { reading } = visit;
      const { paidOn, method, typed } = visit.body;
      const again = toPreviewAgain(typed, paidOn);
      if (again) return previewMany(reading, again, renewal(reading, paidOn), typed);
      const paidAt = paidAtOn(reading, paidOn);
      return eachInTurn(visit, 'renewed', (change, tick) =>
        renewAsPreviewed(change, tick, { paidAt, method, reference: tick.reference }),
      );
    },
  ),

  page(
    {
      ...extend,
      query: (typed) => ({ ...selectionIn(typed), ...parseInput(z.object({ months }), typed) }),
      about: aboutWhatIsVisible,
    },
    ({ reading, query }) => previewMany(reading, query, extension(query.months)),
  ),
  action(
    {
      ...extend,
      body: (typed: Values) => ({
        ...ticksIn(typed),
        ...parseInput(z.object({ months, reason }), typed),
      }),
      about: aboutTicks,
    },
    (visit) => {
      const { months, reason, typed } = visit.body;
      const again = toPreviewAgain(typed, String(months));
      if (again) return previewMany(visit.reading, again, extension(months), typed);
      return eachInTurn(visit, 'extended', (change, tick) =>
        extendAsPreviewed(change, tick, { months, reason }),
      );
    },
  ),
];
