// Renewing or extending many members: a preview with a tick for each, then one transaction for each.
import { randomUUID } from 'node:crypto';
import type { ComponentChildren, VNode } from 'preact';
import { z } from 'zod';
import { aboutWhatIsVisible } from '../../../api/http/about.js';
import type { Values } from '../../../api/http/guard.js';
import { count, id, paymentMethod, reason, reference } from '../../../api/http/inputs.js';
import { dayOf, startOfDay, type Day } from '../../../domain/calendar.js';
import { day, parseInput } from '../../../domain/fields.js';
import { orRefusal, Refusal } from '../../../domain/refusal.js';
import { lastDayOf } from '../../../domain/terms/term.js';
import type { Subjects } from '../../../ledger/callers/authorise.js';
import { totalOf } from '../../../ledger/dues/dues.js';
import {
  extending,
  planFor,
  renewAsPreviewed,
  renewing,
  type Planner,
} from '../../../ledger/dues/many.js';
import { once } from '../../../ledger/records/idempotency.js';
import type { Change, Reading } from '../../../ledger/records/ledger.js';
import { findTerm } from '../../../ledger/records/term.js';
import { listMembersInOrder } from '../../../ledger/reports/member-list.js';
import { nameOf, namesOf } from '../../../ledger/reports/names.js';
import { extendTerm } from '../../../ledger/terms/extend-term.js';
import { nextPage, tickedIn } from '../../frame/inputs.js';
import { action, address, page, type Page, type Redirect, type Visit } from '../../frame/page.js';
import { Card, Note, Table } from '../../parts/blocks.js';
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
  if (rows.length > MOST_TICKED)
    throw new Refusal(
      'against-rules',
      'too_many_members',
      `That is more than ${MOST_TICKED} members. Tick some, or narrow the view by plan or chapter.`,
    );
  const planned = await planFor(
    reading,
    rows.map(({ member }) => member),
    view,
    shown.planner,
  );
  const steps = planned.flatMap(({ member, step }) =>
    typeof step === 'string' ? [] : { member, ...step },
  );
  const refused = planned.flatMap(({ member, step }) =>
    typeof step === 'string' ? { id: member.id, name: nameOf(member), why: step } : [],
  );
  const sure = steps.filter(({ doubt }) => !doubt);
  const isRenewal = steps.some(({ due }) => due);
  const back = address('/admin/members', values);
  return (
    <Console
      title={shown.title}
      lead="Nothing is saved yet."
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
              And {steps.length - sure.length} whom you would have to tick yourself.
            </p>
          )}
          <Form submit={shown.submit} hidden={{ ...shown.hidden, back }}>
            <Table
              rows={steps}
              empty=""
              columns={{
                Member: ({ member, term, due, doubt }) => (
                  <label class="tick">
                    <input
                      type="checkbox"
                      name={`term:${term.id}`}
                      value={String(due?.amount ?? 0)}
                      checked={!doubt}
                    />
                    <span>
                      {nameOf(member)}
                      <small>{doubt}</small>
                    </span>
                  </label>
                ),
                Plan: ({ term, due }) =>
                  due?.plan.name ?? named(reading.config.plans, term.planCode),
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
                '>Amount': isRenewal && (({ due }) => <Money amount={due?.amount ?? 0} />),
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
        {rows.map(({ id, name, why }) => (
          <li>
            <a href={`/admin/members/${id}`}>{name}</a>: {why}
          </li>
        ))}
      </ul>
    </Note>
  );
}

const ticks = z.object({
  back: nextPage,
  terms: z
    .array(z.object({ term: id, amount: count(0, Number.MAX_SAFE_INTEGER), reference }))
    .min(1, 'tick at least one')
    .max(MOST_TICKED),
});
type Ticks = z.output<typeof ticks>;

function ticksIn(typed: Values): Ticks {
  const terms = tickedIn(typed, 'term').map((term) => ({
    term,
    amount: typed[`term:${term}`],
    reference: typed[`reference:${term}`],
  }));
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
  work: (change: Change, tick: Ticks['terms'][number]) => Promise<unknown>,
): Promise<VNode | Redirect> {
  const refused: Refused[] = [];
  for (const tick of body.terms) {
    const key = { key: `form/${form}/${tick.term}`, fingerprint: done };
    const outcome = await orRefusal(
      ledger.write(caller.actor, (change) =>
        once(change, key, () => work(change, tick).then(() => ({}))),
      ),
    );
    if (!(outcome instanceof Refusal)) continue;
    const { memberId: id } = await findTerm(reading, tick.term);
    refused.push({ id, name: (await namesOf(reading, [id])).get(id), why: outcome.message });
  }
  const { back = '/admin/members' } = body;
  const notice = `${counted(body.terms.length - refused.length, 'member was', 'members were')} ${done}.`;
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
    throw Refusal.field('paid_in_future', 'paidOn', 'must not be in the future');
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
        renewAsPreviewed(change, { ...tick, paidAt, method }),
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
        submit: 'Extend them',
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
      eachInTurn(visit, 'extended', (change, { term }) => extendTerm(change, term, visit.body)),
  ),
];
