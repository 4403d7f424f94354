// An application, as the applicant sees it.
import { aboutApplication } from '../../api/http/about.js';
import { id, idParams } from '../../api/http/inputs.js';
import { startCheckout } from '../../billing/selling.js';
import {
  DAYS_TO_CONFIRM,
  isUnderWay,
  type ApplicationState,
} from '../../domain/applications/application.js';
import { fieldsOf } from '../../domain/config/field.js';
import type { Key } from '../../domain/languages/en.js';
import { billForApplication, priceApplication } from '../../ledger/dues/bills.js';
import type { Due } from '../../ledger/dues/dues.js';
import { isSignInHeld } from '../../ledger/health/mail-status.js';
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
import { signInHere } from '../sign-in/sign-in-here.js';
import { checkoutFor, renewalForm } from './renewal.js';
import { returnTo } from './thanks.js';
import { ByTransfer, CardButton, WaysToPay } from './ways-to-pay.js';

const WORDS: Record<ApplicationState, [Tone, Key]> = {
  unconfirmed: ['info', 'application.unconfirmed'],
  'awaiting-approval': ['info', 'application.awaitingApproval'],
  'awaiting-payment': ['info', 'application.awaitingPayment'],
  joined: ['good', 'application.joined'],
  declined: ['warn', 'application.declined'],
  withdrawn: ['quiet', 'application.closed'],
  lapsed: ['warn', 'application.lapsed'],
};

const own = {
  path: '/account/applications/:id',
  ...FOR_MEMBERS,
  params: idParams,
  about: aboutApplication,
};

const shown = page(own, async ({ t, reading, params, services }) => {
  const application = await priceApplication(reading, await findApplication(reading, params.id));
  const { id, state, message, approvedAt } = application;
  const bill = await billForApplication(reading, application);
  const path = `/account/applications/${id}`;
  const [tone, words] = WORDS[state];
  const nameIn = (due: Due): string =>
    nameOf(bill?.people.find((each) => each.id === due.memberId) ?? { name: null, email: null });
  return (
    <Site
      title={t('application.title')}
      actions={
        <a class="button plain" href="/account">
          {t('site.account')}
        </a>
      }
    >
      <Note tone={tone}>
        {state === 'awaiting-payment' && approvedAt && `${t('application.approved')} `}
        {t(words)}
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
                    label={all.length > 1 ? t('pay.for', { name: nameIn(due) }) : undefined}
                  />
                </Form>
              ))
            }
            transfer={<ByTransfer of={bill} request={`${path}/request`} />}
          />
        )}
        {isUnderWay(application) && (
          <Fold title={t('application.changedMind')}>
            <Button action={`${path}/withdraw`} look="danger">
              {t('application.withdraw')}
            </Button>
          </Fold>
        )}
      </Card>
    </Site>
  );
});

const byLink = { path: '/account/confirm/:secret', open: true, params: secretParams } as const;

export const ownApplicationPages: Page[] = [
  page({ path: '/join/done/link-sent', open: true }, async ({ t, services, reading }) => (
    <Site title={t('signIn.checkMail')} narrow>
      <Card>
        <p>{t('application.linkSent', { days: DAYS_TO_CONFIRM })}</p>
      </Card>
      {!services.sendsMail && <Note tone="warn">{t('application.noMail')}</Note>}
      {(await isSignInHeld(reading)) && <Note tone="warn">{t('signIn.mailHeldUp')}</Note>}
    </Site>
  )),

  // A mail scanner fetches the link but presses no button.
  page(byLink, async ({ t, reading, params }) => {
    const { id, email } = await findLink(reading, params.secret, ['apply']);
    const application = await priceApplication(reading, await findApplication(reading, id));
    return (
      <Site title={t('application.confirmTitle')} lead={t('application.confirmLead', { email })}>
        <Card>
          <ApplicantsTable application={application} />
          <Facts
            of={fieldFacts(
              fieldsOf(reading.config).map((each) => ({ ...each, required: false })),
              application.applicants[0].details?.fields ?? {},
              t,
            )}
          />
          <Form submit={t('application.confirm')} />
        </Card>
      </Site>
    );
  }),

  action(byLink, async (visit) => {
    const { token, next } = await visit.services.ledger.write('anyone', (change) =>
      confirmApplication(change, visit.params.secret),
    );
    await signInHere(visit, token);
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

  action({ ...own, path: `${own.path}/withdraw`, on: shown }, async ({ t, params, write }) => {
    await write((change) => withdraw(change, params.id));
    return { to: '/account', notice: t('application.withdrawn') };
  }),
];
