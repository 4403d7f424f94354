import type { VNode } from 'preact';
import { aboutTerm } from '../../api/http/about.js';
import type { Input } from '../../api/http/guard.js';
import { idParams } from '../../api/http/inputs.js';
import { inWords, sameInstant } from '../../domain/calendar.js';
import { isVoid, soldSpanOf } from '../../domain/terms/term.js';
import { workflowIdOf } from '../../domain/timeline/schedule.js';
import { changesInForce } from '../../ledger/corrections/plan-changes.js';
import { findMembershipSummary } from '../../ledger/memberships/list-memberships.js';
import { listMessages } from '../../ledger/messages/list-messages.js';
import { listPayments } from '../../ledger/payments/list-payments.js';
import { findMember } from '../../ledger/records/member.js';
import type { Payment } from '../../ledger/records/payment.js';
import { seatingsOf } from '../../ledger/records/seat.js';
import { findTerm, type StoredTerm } from '../../ledger/records/term.js';
import { namesOf } from '../../ledger/reports/names.js';
import { subscriptionOf } from '../../ledger/subscriptions/subscription-of.js';
import { otherPlans } from '../../ledger/terms/other-plans.js';
import { may, usePage } from '../frame/context.js';
import { paged } from '../frame/inputs.js';
import { page, type Visit } from '../frame/page.js';
import { RenewalState } from '../parts/auto-renewal.js';
import { Card, Facts, Fold } from '../parts/blocks.js';
import { Button, Field, Fields, Form } from '../parts/form.js';
import { history } from '../parts/history.js';
import { Console } from '../parts/layouts.js';
import { seatsCard } from '../parts/seats.js';
import { OwnMail, PaymentsTable } from '../parts/tables.js';
import { Timeline } from '../parts/timeline.js';
import {
  Boundary,
  HOW_CANCELLED,
  howObtained,
  MemberLink,
  named,
  OpenInTemporal,
  TermBadge,
  TermDates,
} from '../parts/values.js';
import { PaymentStays } from './payment-stays.js';
import { Restore, TermForms } from './term-forms.js';

type TermVisit = Visit & Input<{ id: string }, { cursor?: string }>;

export const termPage = page(
  {
    path: '/admin/terms/:id',
    scope: 'terms:read',
    params: idParams,
    query: paged,
    about: aboutTerm,
  },
  drawTerm,
);

async function drawTerm(visit: TermVisit): Promise<VNode> {
  const { reading, caller, services } = visit;
  const { plans, chapters } = reading.config;
  const term = await findTerm(reading, visit.params.id);
  const { id } = term;
  const path = `/admin/terms/${id}`;
  const [mail, payments, { managers }] = await Promise.all([
    listMessages(reading, { term: id, addressed: true }, { limit: 100 }),
    listPayments(reading, { term: id }, { limit: 100 }),
    findMembershipSummary(reading, term.membershipId),
  ]);
  const names = await namesOf(reading, [
    term.memberId,
    ...managers.map(({ memberId }) => memberId),
  ]);
  const ui = services.temporalUi;
  const manages = may(caller, 'members:write');
  const { left } = await findMember(reading, term.memberId);
  const subscription = await subscriptionOf(reading, term);
  const sold = { ...term, ...soldSpanOf(term) };
  const isAsSold =
    sameInstant(sold.startsAt, term.startsAt) && sameInstant(sold.endsAt, term.endsAt);
  // Someone who cancels a running term at its end has simply had what they paid for.
  const isUnused =
    term.cancellation === 'now' || (term.cancellation === 'at-end' && term.startsAt > reading.now);
  const planWasChanged =
    term.origin !== 'billed' &&
    (term.replaces.length > 0 || (await changesInForce(reading, id)).length > 0);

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
          {may(caller, 'payments:write') && !isVoid(term) && (
            <a class="button" href={`/admin/payments/new?member=${term.memberId}`}>
              Record a renewal
            </a>
          )}
        </>
      }
    >
      {isUnused && !left && <PaymentStays term={term} payments={payments.data} />}
      {isVoid(term) ? (
        <VoidTerm term={term} payment={payments.data[0]} />
      ) : (
        <Card
          title="Timeline"
          aside={<small>Mail: ● sent &nbsp; ○ to come &nbsp; ◌ not sent</small>}
        >
          <Timeline term={term} marks={mail.data.filter((each) => each.planned)} />
          <Facts
            of={{
              Term: term.trial ? 'A trial' : howObtained(term.source),
              [term.origin === 'given' ? 'First given as' : 'Sold as']: !isAsSold && (
                <TermDates term={sold} />
              ),
              Chapter: named(chapters, term.chapterCode),
              Grace: term.endsAt && (term.pins.cutoff ? 'Set by hand' : inWords(term.grace)),
              'Access until': term.accessEndsAt && !term.handoverAt && (
                <Boundary at={term.accessEndsAt} is="end" />
              ),
              'Next term starts': term.handoverAt && <Boundary at={term.handoverAt} is="start" />,
              Cancelled: term.cancellation && HOW_CANCELLED[term.cancellation],
              'Auto-renewal': subscription && (subscription.mayBill || !term.followed) && (
                <RenewalState term={term} subscription={subscription} />
              ),
              'Renews as': named(plans, term.nextPlanCode),
              Notes: term.notes && <span class="typed">{term.notes}</span>,
            }}
          />
          <div class="tools">
            {may(caller, 'terms:write') && (
              <TermForms
                term={term}
                others={await otherPlans(reading, term)}
                payments={payments.data}
                planWasChanged={planWasChanged}
                subscription={subscription}
              />
            )}
            <Fold
              title={`Who else manages it${managers.length > 0 ? ` (${managers.length})` : ''}`}
              action={`${path}/managers`}
            >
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
          </div>
        </Card>
      )}
      {!isVoid(term) && (await staffSeats(visit, id))}
      {payments.data.length > 0 && (
        <Card title="Payments">
          <PaymentsTable rows={payments.data} empty="" />
        </Card>
      )}
      <Card title="Mail">
        <OwnMail rows={mail.data} empty="No mail has been sent or planned." />
      </Card>
      {await history(reading, { term: id })}
      <OpenInTemporal ui={ui} workflowId={workflowIdOf(id)} />
    </Console>
  );
}

function VoidTerm({ term, payment }: { term: StoredTerm; payment?: Payment }): VNode {
  const { caller } = usePage();
  return (
    <Card title="This term is void">
      <p>
        It was entered by mistake, so it gives no access and the member does not see it.{' '}
        {payment ? (
          <>
            To bring it back,{' '}
            <a href={`/admin/payments/${payment.id}?open=restore`}>restore its payment</a>.
          </>
        ) : (
          term.origin !== 'given' && 'Its payment was moved to another member.'
        )}
      </p>
      {term.origin === 'given' && may(caller, 'terms:write') && <Restore term={term} />}
    </Card>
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
