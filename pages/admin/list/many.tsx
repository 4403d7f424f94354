// Renewing or extending many members: a preview with a tick for each, then one transaction for each.
import { randomUUID } from 'node:crypto';
import type { ComponentChildren, VNode } from 'preact';
import { z } from 'zod';
import { aboutWhatIsVisible } from '../../../api/http/about.js';
import type { Values } from '../../../api/http/guard.js';
import { count, id, paymentMethod, reason, reference } from '../../../api/http/inputs.js';
import { dayOf, startOfDay, type Day } from '../../../domain/calendar.js';
import { day, line, parseInput } from '../../../domain/fields.js';
import { orRefusal, Refusal } from '../../../domain/refusal.js';
import { lastDayOf } from '../../../domain/terms/term.js';
import type { Subjects } from '../../../ledger/callers/authorise.js';
import { totalOf } from '../../../ledger/dues/dues.js';
import {
  extendAsPreviewed,
  extending,
  planFor,
  promiseOf,
  renewAsPreviewed,
  renewing,
  type Planner,
} from '../../../ledger/dues/many.js';
import { once } from '../../../ledger/records/idempotency.js';
import type { Change, Reading } from '../../../ledger/records/ledger.js';
import { findTerm, type StoredTerm } from '../../../ledger/records/term.js';
import { listMembersInOrder } from '../../../ledger/reports/member-list.js';
import { nameOf, namesOf } from '../../../ledger/reports/names.js';
import { nextPage, tickedIn } from '../../frame/inputs.js';
import { action, address, page, type Page, type Redirect, type Visit } from '../../frame/page.js';
import { Card, Empty, Note, Table } from '../../parts/blocks.js';
import { Field, Filters, Form, Hidden } from '../../parts/form.js';
import { Console } from '../../parts/layouts.js';
import { counted, Money, named, OnDay } from '../../parts/values.js';
import { MOST_TICKED } from '../audience.js';
import { MethodField } from '../sale-fields.js';
import { filterOf, selectionIn, type Selection } from './selection.js';

interface Preview {
  title: string;
  planner: Planner;
  /** What the preview depends on, and its value. */
  setting: VNode;
  hidden: Values;
  submit: string;
  fields: ComponentChildren;
}

async function preview({ reading }: Visit, selection: Selection, shown: Preview): Promise<VNode> {
  const { view, values, sorting, ticked } = selection;
  const rows = await listMembersInOrder(reading, await filterOf(reading, selection), sorting, {
    skip: 0,
    take: MOST_TICKED + 1,
  });
  const planned = await planFor(
    reading,
    rows.map(({ member }) => member),
    view,
    shown.planner,
  );
  const steps = planned.flatMap(({ member, steps }) =>
    typeof steps === 'string' ? [] : steps.map((step) => ({ member, ...step })),
  );
  if (Math.max(rows.length, steps.length) > MOST_TICKED)
    throw new Refusal(
      'against-rules',
      'too_many_members',
      `That is more than ${MOST_TICKED} at once. Tick some, or narrow the view by plan or chapter.`,
    );
  const refused = planned.flatMap(({ member, steps }) =>
    typeof steps === 'string' ? { id: member.id, name: nameOf(member), why: steps } : [],
  );
  const { plans, chapters } = reading.config;
  const sure = steps.filter(({ doubt }) => !doubt);
  const isRenewal = steps.some(({ due }) => due);
  const back = address('/admin/members', values);
  return (
    <Console
      title={shown.title}
      lead={`${ticked.length > 0 ? 'Those whom you ticked' : 'You ticked nobody, so this is the whole view'}. Nothing is saved yet.`}
      actions={
        <a class="button plain" href={back}>
          Back to the list
        </a>
      }
    >
      <Filters submit="Preview again">
        <Hidden
          values={{
            ...values,
            ...Object.fromEntries(ticked.map((number) => [`n:${number}`, 'on'])),
          }}
        />
        {shown.setting}
      </Filters>
      <LeftOut title="Left out" rows={refused} />
      {rows.length === 0 && (
        <Card>
          <Empty>Nobody is in this view.</Empty>
        </Card>
      )}
      {steps.length > 0 && (
        <Card
          title={counted(sure.length, 'member')}
          aside={
            isRenewal && (
              <strong>
                <Money amount={totalOf(sure.flatMap(({ due }) => due ?? []))} />
              </strong>
            )
          }
        >
          {sure.length < steps.length && (
            <p class="soft">
              And {steps.length - sure.length} left unticked, with the reason under the name.
            </p>
          )}
          <Form submit={shown.submit} hidden={{ ...shown.hidden, back }}>
            <Table
              rows={steps}
              empty=""
              columns={{
                Member: (step) => (
                  <label class="tick">
                    <input
                      type="checkbox"
                      name={`term:${step.term.id}`}
                      value={promiseOf(step)}
                      checked={!step.doubt}
                    />
                    <span>
                      {nameOf(step.member)}
                      <small>{step.doubt}</small>
                    </span>
                  </label>
                ),
                Plan: ({ term: { planCode, chapterCode }, due }) => (
                  <>
                    {named(plans, due?.plan.code ?? planCode)}
                    {due && due.plan.code !== planCode && (
                      <small>in place of {named(plans, planCode)}</small>
                    )}
                    <small>{named(chapters, chapterCode)}</small>
                  </>
                ),
                'Paid until': ({ term }) => <OnDay day={lastDayOf(term) ?? reading.now} />,
                'Then until': ({ lastDay }) => (lastDay ? <OnDay day={lastDay} /> : 'For life'),
                Reference:
                  isRenewal &&
                  (({ member, term }) => (
                    <Field
                      class="in-table"
                      name={`reference:${term.id}`}
                      label={`Reference for ${nameOf(member)}`}
                    />
                  )),
                '>Amount':
                  isRenewal &&
                  (({ due }) =>
                    due && (
                      <>
                        <Money amount={due.amount} />
                        {due.amount < due.price && (
                          <small>
                            after <Money amount={due.price - due.amount} /> of credit
                          </small>
                        )}
                      </>
                    )),
              }}
            />
            {shown.fields}
          </Form>
        </Card>
      )}
    </Console>
  );
}

interface Refused {
  id: string;
  name?: string;
  why: string;
}

function LeftOut({ title, rows }: { title: string; rows: Refused[] }): VNode | null {
  if (rows.length === 0) return null;
  return (
    <Note tone="warn">
      <strong>{title}</strong>
      <ul>
        {[...new Set(rows.map(({ why }) => why))].map((why) => (
          <li>
            {rows
              .filter((row) => row.why === why)
              .map(({ id, name }, at) => (
                <>
                  {at > 0 && '; '}
                  <a href={`/admin/members/${id}`}>{name}</a>
                </>
              ))}
            : {why}
          </li>
        ))}
      </ul>
    </Note>
  );
}

const ticks = z.object({
  back: nextPage,
  terms: z.array(z.object({ term: id, promise: line(200), reference })).max(MOST_TICKED),
});
type Ticks = z.output<typeof ticks>;

function ticksIn(typed: Values): Ticks {
  const terms = tickedIn(typed, 'term').map((term) => ({
    term,
    promise: typed[`term:${term}`],
    reference: typed[`reference:${term}`],
  }));
  if (terms.length === 0)
    throw new Refusal(
      'against-rules',
      'nobody_ticked',
      'Nobody was ticked, so nothing was saved. Go back and tick someone.',
    );
  return parseInput(ticks, { back: typed.back, terms });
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
    (visit) => {
      const { reading, query } = visit;
      const { paidOn = dayOf(reading.now, reading.config.organisation.timeZone) } = query;
      return preview(visit, query, {
        title: 'Renew members',
        planner: renewing(paidAtOn(reading, paidOn)),
        setting: <Field name="paidOn" label="Paid on" type="date" value={paidOn} />,
        hidden: { paidOn },
        fields: (
          <>
            <MethodField />
            <p>
              They are recorded as paid on <OnDay day={paidOn} />.
            </p>
          </>
        ),
        submit: 'Record the payments',
      });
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
      const { paidOn, method } = visit.body;
      const paidAt = paidAtOn(visit.reading, paidOn);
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
    (visit) => {
      const { months } = visit.query;
      return preview(visit, visit.query, {
        title: `Extend by ${counted(months, 'month')}`,
        planner: extending(months),
        setting: <Field name="months" label="Months" type="number" value={months} />,
        hidden: { months: String(months) },
        fields: <Field name="reason" label="Reason" hint="Kept in each member's history." />,
        submit: `Extend them by ${counted(months, 'month')}`,
      });
    },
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
    (visit) =>
      eachInTurn(visit, 'extended', (change, tick) => extendAsPreviewed(change, tick, visit.body)),
  ),
];
