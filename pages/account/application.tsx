// An application, as the applicant sees it.
import { z } from 'zod';
import { aboutApplication } from '../../api/http/about.js';
import { id, idParams } from '../../api/http/inputs.js';
import { startCheckout } from '../../billing/selling.js';
import {
  DAYS_TO_CONFIRM,
  isUnderWay,
  type ApplicationState,
} from '../../domain/applications/application.js';
import { fieldsOf } from '../../domain/config/field.js';
import { billForApplication, priceApplication } from '../../ledger/dues/bills.js';
import type { Due } from '../../ledger/dues/dues.js';
import { confirmApplication } from '../../ledger/joining/confirm-application.js';
import { withdraw } from '../../ledger/joining/decide.js';
import { findApplication } from '../../ledger/records/application.js';
import { nameOf } from '../../ledger/reports/names.js';
import { findLink } from '../../ledger/sign-in/links.js';
import { checkoutBy } from '../../ledger/stripe/checkout-by.js';
import { secretParams } from '../frame/inputs.js';
import { action, FOR_MEMBERS, page, type Page } from '../frame/page.js';
import { ApplicantsTable } from '../parts/applicants.js';
import { Card, Facts, Fold, Note, type Tone } from '../parts/blocks.js';
import { fieldFacts } from '../parts/details.js';
import { Button, Form } from '../parts/form.js';
import { Site } from '../parts/layouts.js';
import { checkoutFor, renewalForm } from './renewal.js';
import { returnTo } from './thanks.js';
import { ByTransfer, CardButton, WaysToPay } from './ways-to-pay.js';

const WORDS: Record<ApplicationState, [Tone, string]> = {
  unconfirmed: ['info', 'Open the link that we have emailed you.'],
  'awaiting-approval': [
    'info',
    'Thank you. The club has your application, and will write when it has decided. Please do not pay yet.',
  ],
  'awaiting-payment': ['info', 'The membership starts once it is paid for.'],
  joined: ['good', 'The membership is in place. Welcome!'],
  declined: ['warn', 'The club has declined this application.'],
  withdrawn: [
    'quiet',
    'This application is closed. Your account shows the memberships that you have.',
  ],
  lapsed: ['warn', 'This application lapsed, as no payment came. You are welcome to apply again.'],
};

const own = {
  path: '/account/applications/:id',
  ...FOR_MEMBERS,
  params: idParams,
  about: aboutApplication,
};

const shown = page(own, async ({ reading, params, services }) => {
  const application = await priceApplication(reading, await findApplication(reading, params.id));
  const { id, state, message, approvedAt } = application;
  const bill = await billForApplication(reading, application);
  const path = `/account/applications/${id}`;
  const [tone, words] = WORDS[state];
  const nameIn = (due: Due): string =>
    nameOf(bill?.people.find((each) => each.id === due.memberId) ?? { name: null, email: null });
  return (
    <Site
      title="Your application"
      actions={
        <a class="button plain" href="/account">
          Your account
        </a>
      }
    >
      <Note tone={tone}>
        {state === 'awaiting-payment' && approvedAt && 'Your application is approved. '}
        {words}
        {message && <p class="typed">{message}</p>}
      </Note>
      <Card>
        <ApplicantsTable application={application} />
        {bill && (
          <WaysToPay
            card={
              services.stripe &&
              bill.dues.map((due, _, all) => (
                <Form action={`${path}/pay`} hidden={{ member: due.memberId }}>
                  <CardButton
                    due={due}
                    label={all.length > 1 ? `Pay for ${nameIn(due)}` : undefined}
                  />
                </Form>
              ))
            }
            transfer={<ByTransfer of={bill} request={`${path}/request`} />}
          />
        )}
        {isUnderWay(application) && (
          <Fold title="Changed your mind?">
            <Button action={`${path}/withdraw`} look="danger">
              Withdraw the application
            </Button>
          </Fold>
        )}
      </Card>
    </Site>
  );
});

const byLink = { path: '/account/confirm/:secret', open: true, params: secretParams } as const;

export const ownApplicationPages: Page[] = [
  page({ path: '/join/done/link-sent', open: true }, ({ services }) => (
    <Site title="Check your email" narrow>
      <Card>
        <p>
          A link is on its way. Open it within {DAYS_TO_CONFIRM} days to send your application to
          the club.
        </p>
      </Card>
      {!services.sendsMail && (
        <Note tone="warn">
          Mail is not set up here yet, so nothing will arrive. The club's owner can find the link in
          the mailbox.
        </Note>
      )}
    </Site>
  )),

  // A mail scanner fetches the link but presses no button.
  page(byLink, async ({ reading, params }) => {
    const { id, email } = await findLink(reading, params.secret, ['apply']);
    const application = await priceApplication(reading, await findApplication(reading, id));
    return (
      <Site
        title="Confirm your application"
        lead={`For ${email}. If you did not make it, just close this page.`}
      >
        <Card>
          <ApplicantsTable application={application} />
          <Facts
            of={fieldFacts(
              fieldsOf(reading.config).map((each) => ({ ...each, required: false })),
              application.applicants[0].details?.fields ?? {},
            )}
          />
          <Form submit="Confirm" />
        </Card>
      </Site>
    );
  }),

  action(byLink, async ({ services: { ledger }, params, cookies }) => {
    const { token, next } = await ledger.write('anyone', (change) =>
      confirmApplication(change, params.secret),
    );
    cookies.signIn(token, ledger.now());
    return { to: next ?? '/account' };
  }),

  shown,

  action(
    {
      ...own,
      path: `${own.path}/pay`,
      body: renewalForm.extend({ member: id.optional() }),
      on: shown,
    },
    async (visit) => {
      const { reading, params, body, caller, services } = visit;
      const back = `/account/applications/${params.id}`;
      const bill = await billForApplication(reading, await findApplication(reading, params.id));
      const due = bill?.dues.find(({ memberId }) => memberId === (body.member ?? memberId));
      if (!due) return { to: back };
      const request = checkoutBy(caller, { ...checkoutFor(due), autoRenew: body.autoRenew });
      return { to: (await startCheckout(services, { ...request, ...returnTo(visit, back) })).url };
    },
  ),

  action({ ...own, path: `${own.path}/withdraw`, on: shown }, async ({ params, write }) => {
    await write((change) => withdraw(change, params.id));
    return { to: '/account', notice: 'Your application is withdrawn.' };
  }),
];
