import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutApplication, aboutWhatIsVisible } from '../../api/http/about.js';
import { idParams, paymentMethod, reference } from '../../api/http/inputs.js';
import {
  APPLICATION_STATES,
  isUnderWay,
  stepsOfApplication,
} from '../../domain/applications/application.js';
import { dayOf, startOfDay } from '../../domain/calendar.js';
import { inFours } from '../../domain/check-digits.js';
import { parseInput, text } from '../../domain/fields.js';
import { asLabel } from '../../domain/words.js';
import { listApplications } from '../../ledger/applications/list-applications.js';
import {
  priceApplication,
  priceApplications,
  type PricedApplication,
} from '../../ledger/dues/bills.js';
import { fieldsAskedOn } from '../../ledger/joining/check-application.js';
import { approve, decline, withdraw } from '../../ledger/joining/decide.js';
import { payApplication } from '../../ledger/joining/pay-application.js';
import { findApplication, nameOfApplicant } from '../../ledger/records/application.js';
import { WORKFLOW_IDS } from '../../ledger/records/workflow-ids.js';
import { may, usePage } from '../frame/context.js';
import { listRequestIn, money, paged } from '../frame/inputs.js';
import { action, address, page, type Page } from '../frame/page.js';
import { ApplicantsTable } from '../parts/applicants.js';
import { Card, Facts, More, Note, Table, Tabs } from '../parts/blocks.js';
import { fieldFacts } from '../parts/details.js';
import { Field, Fields, Form } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { Money, named, OnDay, OpenInTemporal, State } from '../parts/values.js';
import { dayOfPayment } from './read-sale.js';
import { MethodField } from './sale-fields.js';

const PATH = '/admin/applications';
const onOne = { params: idParams, about: aboutApplication };
const deciding = {
  ...onOne,
  scope: 'members:write',
  body: z.object({ message: text(1000).optional() }),
} as const;

function Applications({ rows, empty }: { rows: PricedApplication[]; empty: string }): VNode {
  const { config } = usePage();
  return (
    <Table
      rows={rows}
      empty={empty}
      columns={{
        Applicant: ({ id, applicants: [first, ...family], email }) => (
          <>
            <a href={`${PATH}/${id}`}>{nameOfApplicant(first) ?? email ?? 'No name given'}</a>
            <small>{family.length > 0 && `with ${family.map(nameOfApplicant).join(', ')}`}</small>
          </>
        ),
        Plan: ({ applicants, chapterCode }) => (
          <>
            {named(config.plans, applicants[0].planCode)}
            <small>{named(config.chapters, chapterCode)}</small>
          </>
        ),
        State: ({ state }) => <State of={state} />,
        Since: ({ since }) => <OnDay day={since} />,
        '>Amount': ({ amount }) => <Money amount={amount} />,
        '>': ({ id, state }) => (
          <a
            class={state === 'awaiting-approval' ? 'button' : 'button plain'}
            href={`${PATH}/${id}`}
          >
            {state === 'awaiting-approval' ? 'Decide' : 'Open'}
          </a>
        ),
      }}
    />
  );
}

const queue = page(
  {
    path: PATH,
    scope: 'members:read',
    query: paged.extend({ state: z.enum(APPLICATION_STATES).optional() }),
    about: aboutWhatIsVisible,
  },
  async ({ reading, query, caller }) => {
    const { state = 'awaiting-payment' } = query;
    const toDecide = await listApplications(
      reading,
      { state: 'awaiting-approval' },
      { limit: 100 },
    );
    const others = await listApplications(reading, { state }, listRequestIn(query));
    return (
      <Console
        title="Applications"
        lead="Those who want to join, and what each is waiting for."
        actions={
          may(caller, 'members:write') && (
            <a class="button plain" href="/admin/new-application">
              Enter an application
            </a>
          )
        }
      >
        <Card title="Waiting for you" aside={toDecide.nextCursor && <small>The oldest 100</small>}>
          <Applications
            rows={await priceApplications(reading, toDecide.data)}
            empty="No application is waiting for a decision."
          />
        </Card>
        <Card title="Other applications">
          <Tabs
            label="State"
            tabs={APPLICATION_STATES.filter(
              (each) => each !== 'awaiting-approval' || toDecide.nextCursor,
            ).map((each) => ({
              label: asLabel(each),
              href: address(PATH, { state: each }),
              isCurrent: each === state,
            }))}
          />
          <Applications
            rows={await priceApplications(reading, others.data)}
            empty="There are none at the moment."
          />
          <More cursor={others.nextCursor} />
        </Card>
      </Console>
    );
  },
);

const one = page(
  { path: `${PATH}/:id`, scope: 'members:read', ...onOne },
  async ({ t, reading, params, caller, services }) => {
    const { config } = reading;
    const application = await priceApplication(reading, await findApplication(reading, params.id));
    const { id, state, applicants, message, chapterCode } = application;
    const [{ member }] = applicants;
    const path = `${PATH}/${id}`;
    const mayDecide = may(caller, 'members:write');
    const [next] = stepsOfApplication(application, config.organisation.timeZone).filter(
      ({ at }) => at > reading.now,
    );
    return (
      <Console
        title={`Application of ${nameOfApplicant(applicants[0]) ?? application.email ?? 'a visitor'}`}
        lead={
          <>
            <State of={state} /> since <OnDay day={application.since} />
          </>
        }
      >
        {member?.left && <Note tone="warn">This person is on record as {member.left}.</Note>}
        <Card>
          <Facts
            of={{
              Email: member?.email ?? application.email,
              Chapter: named(config.chapters, chapterCode),
              Applied: <OnDay day={application.createdAt} />,
              [state === 'joined' ? 'Paid' : 'To pay']: <Money amount={application.amount} />,
              'Payment reference': member && inFours(member.paymentReference),
              Next: next && (
                <>
                  <OnDay day={next.at} />: {next.label}
                </>
              ),
              'Told to them': message && <span class="typed">{message}</span>,
            }}
          />
          <ApplicantsTable application={application} linked />
        </Card>
        {applicants.map((each) => {
          const facts = fieldFacts(
            fieldsAskedOn(config, each.planCode),
            each.member?.fields ?? each.details?.fields ?? {},
            t,
          );
          return (
            Object.values(facts).some(Boolean) && (
              <Card title={nameOfApplicant(each) ?? 'Details'}>
                <Facts of={facts} />
              </Card>
            )
          );
        })}
        {state === 'awaiting-payment' && may(caller, 'payments:write') && (
          <Card
            title="Record its payment"
            aside={<small>A bank statement or a card does this by itself</small>}
          >
            <Form action={`${path}/pay`} submit="Record the payment">
              <Fields>
                <Field
                  name="paidAt"
                  label="Paid on"
                  type="date"
                  value={dayOf(reading.now, config.organisation.timeZone)}
                  required
                />
                <Field
                  name="amount"
                  label={`Amount received (${config.organisation.currency.toUpperCase()})`}
                  type="money"
                  hint="For everyone in it. Leave blank for the price."
                />
                <MethodField />
                <Field name="reference" label="Reference" hint="Such as a cheque number." />
              </Fields>
            </Form>
          </Card>
        )}
        {mayDecide && !['unconfirmed', 'joined', 'withdrawn'].includes(state) && (
          <Card title={state === 'awaiting-approval' ? 'Decide' : 'Change the decision'}>
            <Form action={`${path}/${state === 'awaiting-payment' ? 'decline' : 'approve'}`}>
              <Field
                name="message"
                label="Message to the applicant"
                rows={3}
                hint="Optional. It goes into the letter that tells them."
              />
              <div class="row">
                {state !== 'awaiting-payment' && (
                  <button>
                    {state === 'awaiting-approval' ? 'Approve' : 'Approve and reopen'}
                  </button>
                )}
                {isUnderWay(application) && (
                  <>
                    <button class="danger" formAction={`${path}/decline`}>
                      Decline
                    </button>
                    <button class="plain" formAction={`${path}/withdraw`}>
                      Withdraw, with no letter
                    </button>
                  </>
                )}
              </div>
            </Form>
          </Card>
        )}
        <OpenInTemporal ui={services.temporalUi} workflowId={WORKFLOW_IDS.application(id)} />
      </Console>
    );
  },
);

export const applicationPages: Page[] = [
  queue,
  one,
  action(
    { ...deciding, path: `${one.path}/approve`, alsoNeeds: () => 'terms:write', on: one },
    async ({ params, body, write }) => {
      const { state } = await write((change) => approve(change, params.id, body.message));
      return {
        to: PATH,
        notice:
          state === 'joined'
            ? 'Approved. They have joined.'
            : 'Approved. They are told how to pay.',
      };
    },
  ),
  action(
    {
      ...onOne,
      path: `${one.path}/pay`,
      scope: 'payments:write',
      body: (typed, reading) =>
        parseInput(
          z.object({
            paidAt: dayOfPayment(reading),
            amount: money(reading.config.organisation.currency).optional(),
            method: paymentMethod.optional(),
            reference,
          }),
          typed,
        ),
      on: one,
    },
    async ({ params, body, write, caller, reading: { config, now } }) => {
      const { timeZone } = config.organisation;
      // A day pass that is bought today runs from now, not from midnight.
      const paidAt = body.paidAt === dayOf(now, timeZone) ? now : startOfDay(body.paidAt, timeZone);
      await write((change) => payApplication(change, caller, params.id, { ...body, paidAt }));
      return { to: `${PATH}/${params.id}`, notice: 'The payment is recorded.' };
    },
  ),
  action({ ...deciding, path: `${one.path}/decline`, on: one }, async ({ params, body, write }) => {
    await write((change) => decline(change, params.id, body.message));
    return { to: PATH, notice: 'Declined. They are told so.' };
  }),
  action({ ...deciding, path: `${one.path}/withdraw`, on: one }, async ({ params, write }) => {
    await write((change) => withdraw(change, params.id));
    return { to: PATH, notice: 'The application is withdrawn.' };
  }),
];
