import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutWhatIsVisible } from '../../api/http/about.js';
import { sendCsv } from '../../api/http/files.js';
import type { Values } from '../../api/http/guard.js';
import { endOfDay } from '../../domain/calendar.js';
import { NO_CHAPTER } from '../../domain/config/config.js';
import { code, day, email, line, parseInput } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import { givesAccess } from '../../domain/terms/term.js';
import { exportMembers } from '../../ledger/exports/export-members.js';
import { createMember, MEMBER_KINDS } from '../../ledger/members/create-member.js';
import { asLabel } from '../../domain/words.js';
import { LEAVING_REASONS, type Member } from '../../ledger/records/member.js';
import { nameOf } from '../../ledger/reports/names.js';
import {
  countByStanding,
  listByStanding,
  STANDINGS,
  standingWhere,
  type MemberStanding,
  type StandingFilter,
} from '../../ledger/reports/standing.js';
import { may } from '../frame/context.js';
import { listRequestIn, paged } from '../frame/inputs.js';
import { action, address, page, type Page, type Visit } from '../frame/page.js';
import { Card, More, Table } from '../parts/blocks.js';
import { choices, Field, Fields, Filters, Form } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { counted, named, OnDay, StandingBadge, TermDates } from '../parts/values.js';

const filters = paged.extend({
  search: line(200).optional(),
  standing: z.enum([...STANDINGS, ...LEAVING_REASONS]).optional(),
  plan: code.optional(),
  chapter: code.optional(),
  on: day.optional(),
});

function filterOf({ query, reading }: Visit & { query: z.output<typeof filters> }): StandingFilter {
  const { on, cursor, standing, ...rest } = query;
  return {
    ...rest,
    standing: STANDINGS.find((each) => each === standing),
    left: LEAVING_REASONS.find((each) => each === standing),
    at: on
      ? new Date(endOfDay(on, reading.config.organisation.timeZone).getTime() - 1)
      : reading.now,
  };
}

export function MemberFields({ member }: { member?: Member }): VNode {
  return (
    <Fields>
      <Field name="name" label="Name" value={member?.name} />
      <Field
        name="email"
        label="Email"
        type="email"
        value={member?.email}
        hint="A child needs none."
      />
      <Field
        name="kind"
        label="Kind"
        value={member?.kind}
        options={[
          ['person', 'Person'],
          ['organisation', 'Organisation'],
        ]}
      />
    </Fields>
  );
}

const details = z.object({
  name: line(200).nullable().default(null),
  email: email.nullable().default(null),
  kind: z.enum(MEMBER_KINDS).optional(),
});

export function memberIn(form: Values): z.output<typeof details> {
  const member = parseInput(details, form);
  if (!member.name && !member.email)
    throw Refusal.field('name_required', 'name', 'is required when there is no email');
  return member;
}

const adding = {
  path: '/admin/members/new',
  scope: 'members:write',
  about: aboutWhatIsVisible,
} as const;
const add = page(adding, () => (
  <Console title="Add a member" lead="Then record their payment, or give them a term by hand.">
    <Card>
      <Form action={adding.path} submit="Add the member">
        <MemberFields />
      </Form>
    </Card>
  </Console>
));

export const memberListPages: Page[] = [
  page(
    { path: '/admin/members', scope: 'members:read', query: filters, about: aboutWhatIsVisible },
    async (visit) => {
      const { reading, query, caller } = visit;
      const { plans, chapters } = reading.config;
      const filter = filterOf(visit);
      const [{ data, nextCursor }, count] = await Promise.all([
        listByStanding(reading, filter, listRequestIn(query)),
        countByStanding(reading, filter),
      ]);
      const shown = ({ terms }: MemberStanding): MemberStanding['terms'][number] | undefined =>
        terms.find((term) => givesAccess(term, filter.at)) ?? terms[0];
      return (
        <Console
          title="Members"
          lead={
            <>
              {counted(count, 'member')}
              {query.on && (
                <>
                  , as they stood at the end of <OnDay day={query.on} />
                </>
              )}
            </>
          }
          actions={
            <>
              <a
                class="button plain"
                href={address('/admin/members.csv', { ...query, cursor: undefined })}
              >
                Export
              </a>
              {may(caller, 'members:write') && (
                <a class="button" href={adding.path}>
                  Add a member
                </a>
              )}
            </>
          }
        >
          <Card>
            <Filters>
              <Field name="search" label="Name or email" type="search" />
              <Field
                name="standing"
                label="Standing"
                options={[
                  ['', 'Any'],
                  ['active', 'Active'],
                  ['grace', 'In grace'],
                  ['upcoming', 'Starts later'],
                  ['lapsed', 'Lapsed'],
                  ...LEAVING_REASONS.map((reason) => [reason, asLabel(reason)] as const),
                  ['none', 'No membership'],
                ]}
              />
              <Field name="plan" label="Plan" options={choices(plans, 'Any')} />
              {chapters.length > 0 && (
                <Field
                  name="chapter"
                  label="Chapter"
                  options={[...choices(chapters, 'Any'), [NO_CHAPTER, 'No chapter']]}
                />
              )}
              <Field name="on" label="As of" type="date" />
            </Filters>
            <Table
              rows={data}
              empty={
                Object.keys(query).length > 0
                  ? 'Nobody matches these filters.'
                  : 'No members yet. Add one, or import your list.'
              }
              columns={{
                Member: ({ member }) => (
                  <>
                    <a href={`/admin/members/${member.id}`}>{nameOf(member)}</a>
                    <small>{member.name && member.email}</small>
                  </>
                ),
                Plan: (row) => {
                  const term = shown(row);
                  return term ? (
                    <>
                      {named(plans, term.planCode)}
                      <small>{named(chapters, term.chapterCode)}</small>
                    </>
                  ) : (
                    row.seated && 'Has a seat'
                  );
                },
                Term: (row) => {
                  const term = shown(row);
                  return term && <TermDates term={term} />;
                },
                '>Standing': (row) => <StandingBadge row={row} at={filter.at} />,
              }}
            />
            <More cursor={nextCursor} />
          </Card>
        </Console>
      );
    },
  ),

  page(
    {
      path: '/admin/members.csv',
      scope: 'exports:read',
      query: filters,
      about: aboutWhatIsVisible,
    },
    async (visit) => {
      const filter = filterOf(visit);
      const { at, plan, chapter } = filter;
      await sendCsv(
        visit.response,
        'members.csv',
        await exportMembers(
          visit.reading,
          { at, plan, chapter },
          standingWhere(visit.reading, filter),
        ),
      );
      return null;
    },
  ),

  add,
  action({ ...adding, body: memberIn, on: add }, async ({ body, write }) => {
    const { id } = await write((change) => createMember(change, body));
    return { to: `/admin/members/${id}`, notice: 'The member was added.' };
  }),
];
