import { z } from 'zod';
import { aboutWhatIsVisible } from '../../api/http/about.js';
import { sendCsv } from '../../api/http/files.js';
import { id } from '../../api/http/inputs.js';
import { endOfDay } from '../../domain/calendar.js';
import { fieldsOf } from '../../domain/config/field.js';
import { day } from '../../domain/fields.js';
import { valuesFor } from '../../domain/people/field-values.js';
import { orRefusal, Refusal } from '../../domain/refusal.js';
import { givesAccess } from '../../domain/terms/term.js';
import { exportMembers } from '../../ledger/exports/export-members.js';
import { createMember } from '../../ledger/members/create-member.js';
import { matching } from '../../ledger/members/search.js';
import { findMember, LEAVING_REASONS } from '../../ledger/records/member.js';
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
import { Field, Filters, Form } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { counted, named, OnDay, StandingBadge, TermDates } from '../parts/values.js';
import { ListFilterFields, listFilters, renewalFilter } from './audience.js';
import { MemberFields, memberIn } from './member-form.js';

const filters = paged.extend({ ...listFilters.shape, on: day.optional() });

async function filterOf({
  query,
  reading,
}: Visit & { query: z.output<typeof filters> }): Promise<StandingFilter> {
  const { on, standing, plan, chapter } = query;
  return {
    ...{ plan, chapter, found: await matching(reading, query), ...renewalFilter(query, reading) },
    standing: STANDINGS.find((each) => each === standing),
    left: LEAVING_REASONS.find((each) => each === standing),
    at: on
      ? new Date(endOfDay(on, reading.config.organisation.timeZone).getTime() - 1)
      : reading.now,
  };
}

const adding = {
  path: '/admin/members/new',
  scope: 'members:write',
} as const;
const add = page(
  {
    ...adding,
    query: z.object({ contact: id.optional() }),
    about: ({ query }) => ({ member: query.contact }),
  },
  async ({ reading, query }) => (
    <Console title="Add a member" lead="Then record their payment, or give them a term by hand.">
      <Card>
        <Form action={adding.path} submit="Add the member">
          <MemberFields contact={query.contact ? await findMember(reading, query.contact) : null} />
        </Form>
      </Card>
    </Console>
  ),
);

export const memberListPages: Page[] = [
  page(
    { path: '/admin/members', scope: 'members:read', query: filters, about: aboutWhatIsVisible },
    async (visit) => {
      const { reading, query, caller } = visit;
      const { plans, chapters } = reading.config;
      const asked = await orRefusal(filterOf(visit));
      const filter: StandingFilter =
        asked instanceof Refusal ? { at: reading.now, found: { id: { in: [] } } } : asked;
      const [{ data, nextCursor }, count] = await Promise.all([
        listByStanding(reading, filter, listRequestIn(query)),
        countByStanding(reading, filter),
      ]);
      const sameList = { ...query, renewed: query.renewed?.toString(), cursor: undefined };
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
              <a class="button plain" href={address('/admin/members.csv', sameList)}>
                Export
              </a>
              {may(caller, 'announcements:write') && !query.on && !filter.left && (
                <a class="button plain" href={address('/admin/announcements/new', sameList)}>
                  Write to them
                </a>
              )}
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
              <ListFilterFields withLeft />
              <Field name="on" label="As of" type="date" />
            </Filters>
            <Table
              rows={data}
              empty={
                asked instanceof Refusal
                  ? asked.message
                  : Object.keys(query).length > 0
                    ? 'Nobody matches these filters.'
                    : 'No members yet. Add one, or import your list.'
              }
              columns={{
                Member: ({ member }) => (
                  <>
                    <a href={`/admin/members/${member.id}`}>{nameOf(member)}</a>
                    <small>
                      {[
                        `No. ${member.number}`,
                        member.name && member.email,
                        valuesFor(member.fields, fieldsOf(reading.config)).phone,
                      ]
                        .filter(Boolean)
                        .join(' · ')}
                    </small>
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
      const filter = await filterOf(visit);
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
  action(
    {
      ...adding,
      body: memberIn,
      about: ({ body }) => ({ wholeMember: body.contact ?? undefined }),
      on: add,
    },
    async ({ body, write }) => {
      const { id } = await write((change) => createMember(change, body));
      return { to: `/admin/members/${id}`, notice: 'The member was added.' };
    },
  ),
];
