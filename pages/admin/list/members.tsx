import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutWhatIsVisible } from '../../../api/http/about.js';
import type { Values } from '../../../api/http/guard.js';
import { count } from '../../../api/http/inputs.js';
import { addToDay, dayOf } from '../../../domain/calendar.js';
import { parseInput } from '../../../domain/fields.js';
import { orRefusal, Refusal } from '../../../domain/refusal.js';
import {
  daysAhead,
  listMembersInOrder,
  type ListedMember,
} from '../../../ledger/reports/member-list.js';
import { nameOf } from '../../../ledger/reports/names.js';
import { countByStanding } from '../../../ledger/reports/standing.js';
import { may, usePage } from '../../frame/context.js';
import { tickedIn } from '../../frame/inputs.js';
import { address, page, type Page } from '../../frame/page.js';
import { Card, Empty, Fold, More, Tabs } from '../../parts/blocks.js';
import { Field, Filters, Hidden } from '../../parts/form.js';
import { Console } from '../../parts/layouts.js';
import { counted, OnDay } from '../../parts/values.js';
import { ListFilterFields } from '../audience.js';
import { allColumns, chosenOf, ColumnTicks, type Column } from './columns.js';
import { filterOf, selectionIn, type Selection } from './selection.js';

const PATH = '/admin/members';
// A club of this size ticks everyone on one page.
const ROWS = 500;
const FIRST_ROWS = 100;
// Counting further would cost more than the page does.
const MOST_COUNTED = 2000;

const skipping = z.object({
  cursor: count(0, 2 ** 31 - 1).default(0),
  rows: count(1, ROWS).default(FIRST_ROWS),
});

const list = page(
  {
    path: PATH,
    scope: 'members:read',
    query: (typed) => ({ ...selectionIn(typed), ...parseInput(skipping, typed) }),
    about: aboutWhatIsVisible,
  },
  async (visit) => {
    const { reading, query, caller, cookies } = visit;
    const { view, values, sorting, cursor: skip, rows: take } = query;
    const asked = await orRefusal(filterOf(reading, query));
    const filter =
      asked instanceof Refusal ? { at: reading.now, found: { id: { in: [] } } } : asked;
    const [found, total] = await Promise.all([
      listMembersInOrder(reading, filter, sorting, { skip, take: take + 1 }),
      countByStanding(reading, filter, MOST_COUNTED + 1),
    ]);
    const all = allColumns(visit, filter.at);
    const columns = chosenOf(all, cookies.columns);
    const size =
      total > MOST_COUNTED ? `Over ${counted(MOST_COUNTED, 'member')}` : counted(total, 'member');
    const { sort, ...filters } = values;
    return (
      <Console
        title="Members"
        lead={
          <>
            {size}
            {view.on && (
              <>
                , as they stood at the end of <OnDay day={view.on} />
              </>
            )}
          </>
        }
        actions={
          may(caller, 'members:write') && (
            <a class="button" href={`${PATH}/new`}>
              Add a member
            </a>
          )
        }
      >
        <Views selection={query} />
        <Card>
          <div class="tools">
            <Fold title="Filter" open={Object.keys(filters).length > 0 && !isReady(filters)}>
              <Filters>
                <ListFilterFields withLeft />
                <Field name="on" label="As of" type="date" />
                <Hidden values={{ sort }} />
              </Filters>
            </Fold>
            <Fold title="Columns">
              <form class="stack" action={`${PATH}/columns`}>
                <ColumnTicks all={all} chosen={columns} />
                <Hidden values={values} />
                <div class="row">
                  <button class="plain">Show these</button>
                </div>
              </form>
            </Fold>
          </div>
          {found.length === 0 ? (
            <Empty>
              {asked instanceof Refusal
                ? asked.message
                : total > 0
                  ? 'There are no more.'
                  : Object.keys(filters).length > 0
                    ? 'Nobody matches these filters.'
                    : 'No members yet. Add one, or import your list.'}
            </Empty>
          ) : (
            <form class="ticks" action={`${PATH}/export/preview`}>
              <Hidden values={values} />
              <Rows rows={found.slice(0, take)} columns={columns} selection={query} />
              <Actions canWrite={!view.on && !filter.left && view.standing !== 'left'} />
            </form>
          )}
          <div class="row">
            <More cursor={found.length > take ? String(skip + take) : null} />
            {total > take && take < ROWS && (
              <a href={address(PATH, { ...values, rows: String(ROWS) })}>
                Show {total > ROWS ? `${ROWS} a page` : 'all on one page'}
              </a>
            )}
          </div>
        </Card>
      </Console>
    );
  },
);

/** A ready view has one filter, and perhaps its day. */
function isReady({ endsBy, ...filters }: Values): boolean {
  if (endsBy && !filters.renewed) return false;
  const [only, ...others] = Object.entries(filters).map((entry) => entry.join('='));
  return (
    others.length === 0 &&
    /^(renewed=false|standing=(active|grace|any-leaver)|applied=|joinedSince=)/.test(only ?? '')
  );
}

function Views({ selection: { values, view } }: { selection: Selection }): VNode {
  const context = usePage();
  const today = dayOf(context.now, context.config.organisation.timeZone);
  const { sort, endsBy, ...filters } = values;
  const views: Record<string, Values> = {
    Everyone: {},
    Active: { standing: 'active' },
    'Not yet renewed': { renewed: 'false' },
    'In grace': { standing: 'grace' },
    'Awaiting approval': { applied: 'awaiting-approval' },
    'Awaiting payment': { applied: 'awaiting-payment' },
    New: { joinedSince: view.joinedSince ?? addToDay(today, '-P90D') },
    Left: { standing: 'any-leaver' },
  };
  const day =
    view.renewed === false
      ? { name: 'endsBy', label: 'Whose term ends by', value: daysAhead(context, context.now) }
      : view.joinedSince && { name: 'joinedSince', label: 'Who joined since' };
  return (
    <>
      <Tabs
        label="Views"
        tabs={Object.entries(views).map(([label, wanted]) => ({
          label,
          href: address(PATH, { ...wanted, sort }),
          isCurrent: address('', wanted) === address('', filters),
        }))}
      />
      {day && isReady({ ...filters, endsBy }) && (
        <Filters>
          <Hidden values={{ ...values, [day.name]: undefined }} />
          <Field {...day} type="date" />
        </Filters>
      )}
    </>
  );
}

function Rows({
  rows,
  columns,
  selection: { sorting, values },
}: {
  rows: ListedMember[];
  columns: Column[];
  selection: Selection;
}): VNode {
  const { query } = usePage();
  return (
    <div class="scrolls">
      <table>
        <thead>
          <tr>
            {columns.map(({ key, label, unsorted }) => {
              const isSorted = key === sorting.by;
              const sort = isSorted && !sorting.down ? `-${key}` : key;
              return (
                <th aria-sort={isSorted ? (sorting.down ? 'descending' : 'ascending') : undefined}>
                  {unsorted ? (
                    label
                  ) : (
                    <a href={address(PATH, { ...values, rows: query.rows, sort })}>{label}</a>
                  )}
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr>
              {columns.map(({ label, text, cell = text }, at) => (
                <td data-label={label}>
                  <div class={at === 0 ? 'tick' : undefined}>
                    {at === 0 && (
                      <input
                        type="checkbox"
                        name={`n:${row.member.number}`}
                        aria-label={nameOf(row.member)}
                      />
                    )}
                    {cell(row)}
                  </div>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

function Actions({ canWrite }: { canWrite: boolean }): VNode | null {
  const { caller } = usePage();
  const actions = [
    may(caller, 'payments:write') && ['Renew', `${PATH}/renew`],
    may(caller, 'terms:write') && ['Extend', `${PATH}/extend`],
    may(caller, 'announcements:write') && canWrite && ['Write to them', '/admin/announcements/new'],
    may(caller, 'exports:read') && ['Export', `${PATH}/export/preview`],
  ].filter((each) => each !== false);
  return (
    <div class="row tick-actions">
      <strong class="none-ticked">Everyone in this view</strong>
      <strong class="some-ticked">ticked</strong>
      {actions.map(([label, to]) => (
        <button class="plain" formAction={to} name="from" value="list">
          {label}
        </button>
      ))}
    </div>
  );
}

export const memberListPages: Page[] = [
  list,

  page(
    {
      path: `${PATH}/columns`,
      scope: 'members:read',
      query: (typed) => ({ ...selectionIn(typed), keys: tickedIn(typed, 'column') }),
      about: aboutWhatIsVisible,
    },
    (visit) => {
      const { query, cookies, reading } = visit;
      cookies.chooseColumns(
        chosenOf(allColumns(visit, reading.now), query.keys).map(({ key }) => key),
      );
      return { to: address(PATH, query.values) };
    },
  ),

  page({ path: '/admin/renewals', scope: 'terms:read', about: aboutWhatIsVisible }, () => ({
    to: `${PATH}?renewed=false`,
  })),
];
