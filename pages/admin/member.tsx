// One page with all of a person: terms, seats, groups, payments, mail.
import type { VNode } from 'preact';
import { aboutMember } from '../../api/http/about.js';
import { memberParams } from '../../api/http/inputs.js';
import { OPEN_STATES } from '../../domain/applications/application.js';
import { inFours } from '../../domain/check-digits.js';
import { isVoid } from '../../domain/terms/term.js';
import { asLabel } from '../../domain/words.js';
import { readAccess } from '../../ledger/access/read-access.js';
import { listApplications } from '../../ledger/applications/list-applications.js';
import { billForMember } from '../../ledger/dues/bills.js';
import { fieldsFor } from '../../ledger/members/fields.js';
import { dependantsOf } from '../../ledger/members/household.js';
import { listMessages } from '../../ledger/messages/list-messages.js';
import { listPayments } from '../../ledger/payments/list-payments.js';
import { joinedDaysOf } from '../../ledger/records/joined.js';
import { findMember, isGone, type Member } from '../../ledger/records/member.js';
import { listed, type ListedMember } from '../../ledger/reports/member-list.js';
import { nameOf, namesOf } from '../../ledger/reports/names.js';
import { listSeats } from '../../ledger/seats/list-seats.js';
import { listTerms } from '../../ledger/terms/list-terms.js';
import { may, mayEverywhere, usePage } from '../frame/context.js';
import { page, type Visit } from '../frame/page.js';
import { Badge, Card, Facts, Fold, Note, Table } from '../parts/blocks.js';
import { fieldFacts } from '../parts/details.js';
import { Button, choices, Field, Fields, Form } from '../parts/form.js';
import { history } from '../parts/history.js';
import { Console } from '../parts/layouts.js';
import { OwnMail, PaymentsTable, TermsTable } from '../parts/tables.js';
import { MemberLink, Money, named, OnDay, StandingBadge, State } from '../parts/values.js';
import { HasLeft } from './leaving.js';
import { MemberTools } from './member-tools.js';

const LATEST = { limit: 20, order: 'newest' } as const;

export const memberPage = page(
  {
    path: '/admin/members/:member',
    scope: 'members:read',
    params: memberParams,
    about: aboutMember,
  },
  async (visit) => {
    const { t, reading, caller } = visit;
    const member = await findMember(reading, visit.params.member);
    const { id } = member;
    const [[row], payments, mail, seats, dependants, terms] = await Promise.all([
      listed(reading, { at: reading.now }, [member]),
      listPayments(reading, { member: id }, LATEST),
      listMessages(reading, { member: id, addressed: true }, LATEST),
      listSeats(reading, { member: id }, LATEST),
      dependantsOf(reading, id),
      listTerms(reading, { member: id, withVoid: true }, { ...LATEST, limit: 500 }),
    ]);
    const contact = member.contactId ? await findMember(reading, member.contactId) : null;
    const joinedOn = (await joinedDaysOf(reading, [member])).get(id);
    const fields = await fieldsFor(reading, member);
    const applications = await listApplications(
      reading,
      { member: id, state: [...OPEN_STATES] },
      LATEST,
    );
    const bill = mayEverywhere(caller, 'payments:read') && (await billForMember(reading, id));
    const changes = may(caller, 'payments:write') && !member.erasedAt;
    const voided = terms.data.filter(isVoid);
    const names = await namesOf(
      reading,
      seats.data.map(({ term }) => term.memberId),
    );
    return (
      <Console
        title={nameOf(member)}
        lead={row && <Summary row={row} />}
        actions={
          changes && (
            <a class="button" href={`/admin/payments/new?member=${id}`}>
              Record a payment
            </a>
          )
        }
      >
        <HasLeft member={member} terms={row?.terms ?? []} />
        {applications.data.map(({ id, state, applicants: [{ planCode }] }) => (
          <Note tone="info">
            An{' '}
            <a href={`/admin/applications/${id}`}>
              application for {named(reading.config.plans, planCode)}
            </a>{' '}
            is {asLabel(state).toLowerCase()}.
          </Note>
        ))}
        <MemberTools member={member} contact={contact} />
        <div class="split">
          <Card title="Details">
            <Facts
              of={{
                Email: member.email ?? 'None',
                'Member number': member.number,
                'Payment reference': inFours(member.paymentReference),
                Contact: contact && (
                  <>
                    <a href={`/admin/members/${contact.id}`}>{nameOf(contact)}</a>{' '}
                    {!member.email && (isGone(contact) || !contact.email) && (
                      <Badge tone="warn">Gets no mail</Badge>
                    )}
                  </>
                ),
                'First joined': joinedOn && <OnDay day={joinedOn} />,
                'On record since': !joinedOn && <OnDay day={member.createdAt} />,
                Credit: member.credit > 0 && <Money amount={member.credit} />,
                Reminders: member.mailStop && `Stopped: ${asLabel(member.mailStop).toLowerCase()}`,
                Announcements: !member.announcements && 'Opted out',
                Household: links(dependants.filter(({ contactId }) => contactId === id)),
                Manages: links(dependants.filter(({ contactId }) => contactId !== id)),
              }}
            />
            {!member.erasedAt && <Facts of={fieldFacts(fields, member.fields, t)} />}
            <Facts of={{ Notes: member.notes && <span class="typed">{member.notes}</span> }} />
            <div class="stack links">
              {!member.erasedAt && <a href={`/admin/members/${id}/card`}>Membership card</a>}
              {bill && <a href={`/admin/members/${id}/request`}>Request for payment</a>}
              {changes && !contact && may(caller, 'members:write') && (
                <a href={`/admin/members/new?contact=${id}`}>Add to their household</a>
              )}
            </div>
          </Card>
          <div class="stack">
            <Card
              title="Terms"
              aside={changes && <a href={`/admin/terms/new?member=${id}`}>Add a term by hand</a>}
            >
              <TermsTable
                rows={row?.terms ?? []}
                base="/admin"
                empty="No terms yet. Record a payment to start one."
              />
              {voided.length > 0 && (
                <Fold title={`Void terms (${voided.length})`}>
                  <TermsTable rows={voided} base="/admin" empty="" />
                </Fold>
              )}
            </Card>
            {seats.data.length > 0 && (
              <Card title="Seats">
                <Table
                  rows={seats.data}
                  empty=""
                  columns={{
                    Seat: ({ planCode, termId }) => (
                      <a href={`/admin/terms/${termId}`}>{named(reading.config.plans, planCode)}</a>
                    ),
                    'Given by': ({ term }) => <MemberLink id={term.memberId} names={names} />,
                    'Term from': ({ term }) => <OnDay day={term.startsAt} />,
                    '>State': ({ status }) => <State of={status} />,
                  }}
                />
              </Card>
            )}
            <Card
              title="Payments"
              aside={
                payments.nextCursor && <a href={`/admin/payments?member=${id}`}>All payments</a>
              }
            >
              <PaymentsTable rows={payments.data} empty="No payments yet." />
            </Card>
            {await groupsOf(visit, id)}
            <Card
              title="Mail"
              aside={
                mail.nextCursor && <a href={`/admin/mailbox?member=${id}&state=any`}>All mail</a>
              }
            >
              <OwnMail rows={mail.data} empty="No mail has been sent or planned." />
            </Card>
            {await history(reading, { member: id })}
          </div>
        </div>
      </Console>
    );
  },
);

function Summary({ row }: { row: ListedMember }): VNode {
  const { plan, paidUntil } = row;
  return (
    <>
      <StandingBadge row={row} /> {named(usePage().config.plans, plan)}
      {paidUntil === 'life'
        ? ', for life'
        : paidUntil && (
            <>
              , paid until <OnDay day={paidUntil} />
            </>
          )}
    </>
  );
}

async function groupsOf({ reading, services, caller }: Visit, id: string): Promise<VNode | null> {
  const { groups, plans } = reading.config;
  if (groups.length === 0) return null;
  const { reasons } = await readAccess(services.ledger, id, {
    at: reading.now,
    chapters: caller.chapters,
  });
  const path = `/admin/members/${id}/groups`;
  const assigns = mayEverywhere(caller, 'groups:write');
  return (
    <Card title="Groups">
      <Table
        rows={reasons.flatMap((reason) => reason.groups.map((group) => ({ ...reason, group })))}
        empty="In no group at the moment."
        columns={{
          Group: ({ group }) => named(groups, group),
          Why: ({ assignment, hold, seat, term, plan, inGrace }) =>
            assignment ? (
              'Assigned by staff'
            ) : hold ? (
              'Kept, because another system refused to let them go'
            ) : (
              <a href={`/admin/terms/${term}`}>
                {named(plans, plan)} {seat ? 'seat' : 'term'}
                {inGrace && ', in grace'}
              </a>
            ),
          Until: ({ until }) => (until ? <OnDay day={new Date(until.getTime() - 1)} /> : 'No end'),
          '>':
            assigns &&
            (({ assignment, hold }) =>
              (assignment ?? hold) && (
                <Button action={`${path}/end`} hidden={{ assignment: assignment ?? hold }}>
                  {hold ? 'Release' : 'Remove'}
                </Button>
              )),
        }}
      />
      {assigns && (
        <Fold title="Put in a group by hand" action={path}>
          <Form action={path} submit="Add to the group">
            <Fields>
              <Field name="group" label="Group" options={choices(groups)} />
              <Field name="reason" label="Why" />
            </Fields>
          </Form>
        </Fold>
      )}
    </Card>
  );
}

function links(members: Member[]): VNode[] | false {
  return (
    members.length > 0 &&
    members.map((each) => (
      <div>
        <a href={`/admin/members/${each.id}`}>{nameOf(each)}</a>
      </div>
    ))
  );
}
