import type { VNode } from 'preact';
import { aboutTerm } from '../../api/http/about.js';
import type { Input } from '../../api/http/guard.js';
import { idParams } from '../../api/http/inputs.js';
import { inWords } from '../../domain/calendar.js';
import { workflowIdOf } from '../../domain/timeline/schedule.js';
import { asLabel } from '../../domain/words.js';
import { findMembershipSummary } from '../../ledger/memberships/list-memberships.js';
import { listMessages } from '../../ledger/messages/list-messages.js';
import { listPayments } from '../../ledger/payments/list-payments.js';
import { seatingsOf } from '../../ledger/records/seat.js';
import { findTerm } from '../../ledger/records/term.js';
import { namesOf } from '../../ledger/reports/names.js';
import { otherPlans } from '../../ledger/terms/other-plans.js';
import { may } from '../frame/context.js';
import { paged } from '../frame/inputs.js';
import { page, type Visit } from '../frame/page.js';
import { Card, Facts, Fold } from '../parts/blocks.js';
import { Button, Field, Fields, Form } from '../parts/form.js';
import { history } from '../parts/history.js';
import { Console } from '../parts/layouts.js';
import { seatsCard } from '../parts/seats.js';
import { MessagesTable, PaymentsTable } from '../parts/tables.js';
import { Timeline } from '../parts/timeline.js';
import { MemberLink, named, TermBadge, TermDates, When } from '../parts/values.js';
import { TermForms } from './term-forms.js';

type TermVisit = Visit & Input<{ id: string }, { cursor?: string }>;

const HOW_CANCELLED = {
  now: 'At once',
  'at-end': 'At the end',
  refund: 'By a refund',
  dispute: 'By a lost dispute',
  void: 'Void: it was entered by mistake',
};

export const termPage = page(
  {
    path: '/admin/terms/:id',
    scope: 'terms:read',
    params: idParams,
    query: paged,
    about: aboutTerm,
  },
  (visit) => drawTerm(visit),
);

/** `preview` goes above the rest, while an edit waits to be confirmed. */
export async function drawTerm(visit: TermVisit, preview?: VNode): Promise<VNode> {
  const { reading, caller, services } = visit;
  const { plans, chapters } = reading.config;
  const term = await findTerm(reading, visit.params.id);
  const { id } = term;
  const path = `/admin/terms/${id}`;
  const [mail, payments, { managers }] = await Promise.all([
    listMessages(reading, { term: id }, { limit: 100 }),
    listPayments(reading, { term: id }, { limit: 100 }),
    findMembershipSummary(reading, term.membershipId),
  ]);
  const names = await namesOf(reading, [
    term.memberId,
    ...managers.map(({ memberId }) => memberId),
  ]);
  const ui = services.temporalUi;
  const manages = may(caller, 'members:write');

  return (
    <Console
      title={`${named(plans, term.planCode)} term`}
      lead={
        <>
          <MemberLink id={term.memberId} names={names} /> · <TermDates term={term} /> ·{' '}
          <TermBadge term={term} />
        </>
      }
      actions={
        <>
          {ui && (
            <a
              class="button plain"
              href={`${ui.url}/namespaces/${encodeURIComponent(ui.namespace)}/workflows/${encodeURIComponent(workflowIdOf(id))}`}
            >
              Open in Temporal
            </a>
          )}
          {may(caller, 'payments:write') && (
            <a class="button" href={`/admin/payments/new?member=${term.memberId}`}>
              Record a renewal
            </a>
          )}
        </>
      }
    >
      {preview}
      <Card title="Timeline" aside={<small>Mail: ● sent &nbsp; ○ to come &nbsp; ◌ not sent</small>}>
        <Timeline term={term} marks={mail.data.filter(({ planned }) => planned)} />
        <Facts
          of={{
            Source: asLabel(term.source) + (term.trial ? ', trial' : ''),
            Chapter: named(chapters, term.chapterCode),
            Grace: term.endsAt && (term.pins.cutoff ? 'Set by hand' : inWords(term.grace)),
            'Access ends': term.accessEndsAt && !term.handoverAt && <When at={term.accessEndsAt} />,
            'Next term starts': term.handoverAt && <When at={term.handoverAt} />,
            Cancelled: term.cancellation && HOW_CANCELLED[term.cancellation],
            'Auto-renewal': term.subscriptionId && (term.autoRenews ? 'On' : 'Off'),
            'Renews as': named(plans, term.nextPlanCode),
            Notes: term.notes && <span class="typed">{term.notes}</span>,
          }}
        />
        {may(caller, 'terms:write') && (
          <TermForms term={term} others={await otherPlans(reading, term)} />
        )}
        <Fold title={`Who else manages it (${managers.length})`} action={`${path}/managers`}>
          {managers.map(({ memberId }) => (
            <div class="row">
              <MemberLink id={memberId} names={names} />
              {manages && (
                <Button action={`${path}/managers/remove`} hidden={{ manager: memberId }}>
                  Remove
                </Button>
              )}
            </div>
          ))}
          {manages && (
            <Form action={`${path}/managers`} submit="Add a manager">
              <Field
                name="manager"
                label="Member"
                required
                hint="Their email, member number or whole name. They get its mail and can renew it."
              />
            </Form>
          )}
        </Fold>
      </Card>
      {await staffSeats(visit, id)}
      <Card title="Mail">
        <MessagesTable rows={mail.data} empty="This term has no mail." />
      </Card>
      <Card title="Payments">
        <PaymentsTable rows={payments.data} empty="No payment belongs to this term." />
      </Card>
      {await history(reading, { term: id })}
    </Console>
  );
}

async function staffSeats(visit: TermVisit, id: string): Promise<VNode | null> {
  const { reading } = visit;
  const path = `/admin/terms/${id}`;
  const kinds = (await seatingsOf(reading, [{ id }])).get(id)?.kinds ?? [];
  return seatsCard(visit, '/admin', id, (free) => (
    <>
      {free.length > 0 && (
        <Fold title="Seat a member directly" action={`${path}/assign`}>
          <Form action={`${path}/assign`} submit="Seat them">
            <Fields>
              <Field
                name="member"
                label="Member"
                required
                hint="Their email, member number or whole name."
              />
              <Field name="seat" label="Kind of seat" options={free} />
            </Fields>
          </Form>
        </Fold>
      )}
      <Fold title="Change the number of seats" action={`${path}/seats`}>
        <Form action={`${path}/seats`} submit="Change the number">
          <Fields>
            <Field
              name="plan"
              label="Kind"
              options={kinds.map(
                ({ plan, count }) =>
                  [plan, `${named(reading.config.plans, plan)} (now ${count})`] as const,
              )}
            />
            <Field name="count" label="New number" type="number" required />
            <Field name="amount" label="Paid for the change" type="money" hint="If anything." />
          </Fields>
        </Form>
      </Fold>
    </>
  ));
}
