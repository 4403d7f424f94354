// What renewing or extending would do to each member, as a form with a tick for each.
import type { ComponentChildren, VNode } from 'preact';
import type { Values } from '../../../api/http/guard.js';
import { Refusal } from '../../../domain/refusal.js';
import { lastDayOf } from '../../../domain/terms/term.js';
import { totalOf } from '../../../ledger/dues/dues.js';
import { planFor, promiseOf, type Planner, type Step } from '../../../ledger/dues/many.js';
import type { Reading } from '../../../ledger/records/ledger.js';
import type { Member } from '../../../ledger/records/member.js';
import { listMembersInOrder } from '../../../ledger/reports/member-list.js';
import { nameOf, namesOf, type NamesById } from '../../../ledger/reports/names.js';
import { usePage } from '../../frame/context.js';
import { address } from '../../frame/page.js';
import { Card, Empty, Note, Table } from '../../parts/blocks.js';
import { Field, Form } from '../../parts/form.js';
import { Console } from '../../parts/layouts.js';
import { counted, Money, named, OnDay } from '../../parts/values.js';
import { MOST_TICKED } from '../audience.js';
import { LeftOut } from './left-out.js';
import { filterOf, valuesWithTicks, type Selection } from './selection.js';

export interface Preview {
  title: string;
  planner: Planner;
  /** The field that the preview depends on, and the value that it is made with. */
  setting: VNode;
  previewed: string;
  submit: string;
  fields: ComponentChildren;
}

type Row = Step & { member: Member; ticked: boolean };

/** `sent` is the form of an earlier preview, whose ticks are kept. */
export async function previewMany(
  reading: Reading,
  selection: Selection,
  shown: Preview,
  sent?: Values,
): Promise<VNode> {
  const { view, values, sorting, ticked } = selection;
  const listed = await listMembersInOrder(reading, await filterOf(reading, selection), sorting, {
    skip: 0,
    take: MOST_TICKED + 1,
  });
  const members = listed.map(({ member }) => member);
  const planned = await planFor(reading, members, view, shown.planner);
  const rows = planned.flatMap(({ member, steps }) =>
    typeof steps === 'string'
      ? []
      : steps.map((step) => ({ member, ...step, ticked: isTicked(step, sent) })),
  );
  if (Math.max(members.length, rows.length) > MOST_TICKED)
    throw new Refusal(
      'against-rules',
      'too_many_members',
      `That is more than ${MOST_TICKED} at once. Tick some, or narrow the view by plan or chapter.`,
    );
  const refused = planned.flatMap(({ member, steps }) =>
    typeof steps === 'string' ? { id: member.id, name: nameOf(member), why: steps } : [],
  );
  const payers = await namesOf(
    reading,
    rows.map(({ due }) => due?.payerId),
  );
  const taken = rows.filter((row) => row.ticked);
  const back = address('/admin/members', values);
  const hidden = {
    back,
    previewed: shown.previewed,
    // As one field each, since a form may have only so many.
    selection: address('', valuesWithTicks(selection)),
    sure: rows.flatMap(({ term, doubt }) => (doubt ? [] : term.number)).join(' '),
  };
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
      {sent && !sent.again && (
        <Note tone="warn">
          You changed this after the preview, so nothing was saved. Here is the new preview.
        </Note>
      )}
      <Form hidden={hidden}>
        <div class="filters">
          {shown.setting}
          <button class="plain" name="again" value="yes">
            Preview again
          </button>
        </div>
        <LeftOut title="Left out" rows={refused} />
        {members.length === 0 && (
          <Card>
            <Empty>Nobody is in this view.</Empty>
          </Card>
        )}
        {rows.length > 0 && (
          <Card
            title={counted(taken.length, 'member')}
            aside={
              rows.some(({ due }) => due) && (
                <strong>
                  <Money amount={totalOf(taken.flatMap(({ due }) => due ?? []))} />
                </strong>
              )
            }
          >
            {taken.length < rows.length && (
              <p class="soft">And {rows.length - taken.length} left unticked.</p>
            )}
            <Rows rows={rows} payers={payers} />
            <div class="filters tick-actions">
              {shown.fields}
              <button>{shown.submit}</button>
            </div>
          </Card>
        )}
      </Form>
    </Console>
  );
}

/** As staff left it, unless a doubt has come or gone since. */
function isTicked({ term, doubt }: Step, sent?: Values): boolean {
  const wasSure = !!sent?.sure?.split(' ').includes(String(term.number));
  return sent && wasSure === !doubt ? `term:${term.id}` in sent : !doubt;
}

function Rows({ rows, payers }: { rows: Row[]; payers: NamesById }): VNode {
  const { config, now } = usePage();
  const { plans, chapters } = config;
  const isRenewal = rows.some(({ due }) => due);
  return (
    <Table
      rows={rows}
      empty=""
      columns={{
        Member: (row) => (
          <label class="tick">
            <input
              type="checkbox"
              name={`term:${row.term.id}`}
              value={promiseOf(row)}
              checked={row.ticked}
            />
            <span>
              {nameOf(row.member)}
              <small>{row.doubt}</small>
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
        'Paid until': ({ term }) => <OnDay day={lastDayOf(term) ?? now} />,
        'Then until': ({ lastDay }) => (lastDay ? <OnDay day={lastDay} /> : 'For life'),
        Reference:
          isRenewal &&
          (({ member, term, due }) =>
            !!due?.amount && (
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
                {due.price > 0 ? <Money amount={due.amount} /> : 'Free'}
                {due.amount < due.price && (
                  <small>
                    after <Money amount={due.price - due.amount} /> of credit
                  </small>
                )}
                {due.payerId && due.amount > 0 && <small>from {payers.get(due.payerId)}</small>}
              </>
            )),
      }}
    />
  );
}
