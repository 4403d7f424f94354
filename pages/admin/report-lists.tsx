// Who, or what, is behind each count of the committee's report.
import type { ComponentChildren, VNode } from 'preact';
import { z } from 'zod';
import { aboutWhatIsVisible } from '../../api/http/about.js';
import { count } from '../../api/http/inputs.js';
import { dayBefore } from '../../domain/calendar.js';
import { code } from '../../domain/fields.js';
import { lastDayOf } from '../../domain/terms/term.js';
import { listExpected } from '../../ledger/reports/committee-report.js';
import { FIGURES, listCounted, type Figure } from '../../ledger/reports/head-counts.js';
import { listIncome, WAYS_PAID } from '../../ledger/reports/income.js';
import { nameOf, namesOf } from '../../ledger/reports/names.js';
import type { Days } from '../../ledger/reports/period.js';
import { whyLeft } from '../../ledger/reports/why-left.js';
import { usePage } from '../frame/context.js';
import { listRequestIn, paged } from '../frame/inputs.js';
import { address, page, type Page } from '../frame/page.js';
import { Card, More, Table } from '../parts/blocks.js';
import { Console } from '../parts/layouts.js';
import { PaymentsTable } from '../parts/tables.js';
import { counted, MemberLink, Money, named, OnDay, State } from '../parts/values.js';
import { chapterName, days, REPORT, requirePeriod, WAYS, yearName } from './report-words.js';

const TITLES: Record<Figure, string> = {
  start: 'Members at the start',
  joined: 'Members who joined',
  rejoined: 'Members who rejoined',
  left: 'Members who left',
  end: 'Members at the end',
  'plan-in': 'Moved in from another plan',
  'plan-out': 'Moved out to another plan',
  'chapter-in': 'Moved in from another chapter',
  'chapter-out': 'Moved out to another chapter',
  stayed: 'Members who stayed',
  ever: 'Everyone who ever joined',
  imported: 'Members from an imported list',
};

const byPlan = paged.extend({ ...days.shape, plan: code.optional() });
const byMoney = byPlan.extend({ currency: code.optional() });
const about = aboutWhatIsVisible;

const members = page(
  {
    path: `${REPORT}/members`,
    scope: 'members:read',
    query: byPlan.extend({
      figure: z.enum(FIGURES).default('end'),
      chapter: code.optional(),
      year: count(1800, 9999).optional(),
    }),
    about,
  },
  async ({ reading, query }) => {
    const { config } = reading;
    const period = requirePeriod(reading, query);
    const list = await listCounted(reading, period, query, listRequestIn(query, 'oldest'));
    const { figure, plan, chapter, year } = query;
    const why = figure === 'left' && (await whyLeft(reading, period, list.data));
    const facts = [
      counted(list.count, 'person', 'people'),
      plan && named(config.plans, plan),
      chapter && chapterName(config, chapter),
      year && `joined in ${yearName(period, year)}`,
    ];
    return (
      <Behind title={TITLES[figure]} facts={facts} period={period} next={list.nextCursor}>
        <Table
          rows={list.data}
          empty="Nobody."
          columns={{
            Member: (member) => <a href={`/admin/members/${member.id}`}>{nameOf(member)}</a>,
            'No.': ({ number }) => number,
            Plan: (member) => named(config.plans, member.plan),
            Chapter: config.chapters.length > 0 && ((row) => chapterName(config, row.chapter)),
            From: figure.endsWith('joined') && (({ since }) => since && <OnDay day={since} />),
            'Member until':
              list.data.some(({ until }) => until) &&
              (({ until }) =>
                until && <OnDay day={dayBefore(until, config.organisation.timeZone)} />),
            '>Why': why && (({ id }) => <State of={why.get(id) ?? 'lapsed'} />),
          }}
        />
      </Behind>
    );
  },
);

const payments = page(
  {
    path: `${REPORT}/payments`,
    scope: 'payments:read',
    query: byMoney.extend({ method: z.enum(WAYS_PAID).optional() }),
    about,
  },
  async ({ reading, query }) => {
    const period = requirePeriod(reading, query);
    const list = await listIncome(reading, period, query, listRequestIn(query, 'oldest'));
    const { plan, method } = query;
    const facts = [
      counted(list.count, 'payment'),
      plan && named(reading.config.plans, plan),
      method && WAYS[method],
    ];
    const holders = list.data.map(({ memberId }) => memberId);
    return (
      <Behind title="Payments received" facts={facts} period={period} next={list.nextCursor}>
        <PaymentsTable rows={list.data} names={await namesOf(reading, holders)} empty="None." />
      </Behind>
    );
  },
);

const renewals = page(
  { path: `${REPORT}/renewals`, scope: 'payments:read', query: byMoney, about },
  async ({ reading, query: { plan, currency, cursor } }) => {
    const { plans } = reading.config;
    const list = await listExpected(
      reading,
      { plan, currency },
      listRequestIn({ cursor }, 'oldest'),
    );
    const holders = list.data.map(({ term }) => term.memberId);
    const names = await namesOf(reading, holders);
    const facts = [counted(list.count, 'membership'), plan && named(plans, plan)];
    return (
      <Behind title="Renewals in the next twelve months" facts={facts} next={list.nextCursor}>
        <Table
          rows={list.data}
          empty="None."
          columns={{
            Member: ({ term }) => <MemberLink id={term.memberId} names={names} />,
            'Paid until': ({ term }) => <OnDay day={lastDayOf(term) ?? reading.now} />,
            'Renews as': (row) => named(plans, row.plan) + (row.automatic ? ', automatically' : ''),
            '>Renewals': (row) => row.renewals,
            '>Expected': (row) => <Money amount={row.amount} currency={row.currency} />,
          }}
        />
      </Behind>
    );
  },
);

export const reportLists: Page[] = [members, payments, renewals];

interface Props {
  title: string;
  facts: (string | 0 | undefined)[];
  period?: Days;
  next: string | null;
  children: ComponentChildren;
}

function Behind({ title, facts, period, next, children }: Props): VNode {
  const { t, query } = usePage();
  const dates = period && `${t.day(period.from)} to ${t.day(period.to)}`;
  return (
    <Console
      title={title}
      lead={[...facts, dates].filter(Boolean).join(' · ')}
      actions={
        <a class="button plain" href={address(REPORT, { from: query.from, to: query.to })}>
          Back to the report
        </a>
      }
    >
      <Card>
        {children}
        <More cursor={next} />
      </Card>
    </Console>
  );
}
