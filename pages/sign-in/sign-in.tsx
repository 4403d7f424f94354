// Signing in by a mailed link, the same way for staff and for members.
import type { VNode } from 'preact';
import { z } from 'zod';
import { email, line } from '../../domain/fields.js';
import type { Translator } from '../../domain/languages/translator.js';
import { isSignInHeld } from '../../ledger/health/mail-status.js';
import type { Change } from '../../ledger/records/ledger.js';
import {
  findLink,
  LINK_MINUTES,
  requestLink,
  type LinkRequest,
  type Purpose,
} from '../../ledger/sign-in/links.js';
import {
  hasOwner,
  signInMember,
  signInStaff,
  signOut,
  type SignedIn,
} from '../../ledger/sign-in/sign-in.js';
import { nextPage, secretParams } from '../frame/inputs.js';
import { action, page, type Page, type Redirect, type Visit } from '../frame/page.js';
import { Card, linkTo, Note } from '../parts/blocks.js';
import { Field, Form } from '../parts/form.js';
import { Site } from '../parts/layouts.js';

interface SignInArea {
  home: '/admin' | '/account';

  purposes: [Purpose, ...Purpose[]];
  signIn: (change: Change, secret: string) => Promise<SignedIn>;
}

export const newcomer = z.object({ name: line(200), email });

/** The answer is the same whether or not the address is known. */
export async function mailLink(
  visit: Visit,
  request: LinkRequest & { email: string },
): Promise<Redirect> {
  const locale = visit.cookies.language;
  await visit.services.ledger.write('anyone', (change) =>
    requestLink(change, { ...request, locale }),
  );
  return { to: `${request.purpose === 'staff' ? '/admin' : '/account'}/link-sent` };
}

async function mailWarning(
  { t, services, reading }: Visit,
  isStaff = false,
): Promise<VNode | false> {
  if (services.sendsMail)
    return (await isSignInHeld(reading)) && <Note tone="warn">{t('signIn.mailHeldUp')}</Note>;
  const command = <code>tenure sign-in {!isStaff && '--member '}EMAIL</code>;
  return <Note tone="warn">{t.rich('signIn.noMail', { command })}</Note>;
}

function pagesOf({ home, purposes, signIn }: SignInArea): Page[] {
  const path = `${home}/sign-in`;
  const isStaff = home === '/admin';
  const titleIn = (t: Translator): string => (isStaff ? 'Staff sign-in' : t('site.signIn'));
  const byLink = { path: `${path}/:secret`, open: true, params: secretParams } as const;

  const ask = page(
    { path, open: true, query: z.object({ next: nextPage }) },
    async ({ t, query, reading }) => (
      <Site title={titleIn(t)} lead={t('signIn.lead')} narrow>
        {isStaff && !(await hasOwner(reading)) && (
          <Note tone="info">
            This club has no owner yet. Open the link that Tenure printed when it started, or run{' '}
            <code>tenure sign-in</code>.
          </Note>
        )}
        <Card>
          <Form action={path} submit={t('signIn.ask')} hidden={query}>
            <Field name="email" label={t('label.email')} type="email" required />
          </Form>
        </Card>
        {!isStaff && <p>{t.rich('signIn.newcomer', { link: linkTo('/join') })}</p>}
      </Site>
    ),
  );

  return [
    ask,
    action(
      {
        path,
        open: true,
        body: z.object({ email, next: nextPage }),
        on: ask,
        keeps: ['next'],
        costs: 'letter',
      },
      (visit) => mailLink(visit, { ...visit.body, purpose: purposes[0] }),
    ),

    page({ path: `${home}/link-sent`, open: true }, async (visit) => (
      <Site title={visit.t('signIn.checkMail')} narrow>
        <Card>
          <p>{visit.t('signIn.sent', { minutes: LINK_MINUTES })}</p>
        </Card>
        {await mailWarning(visit, isStaff)}
      </Site>
    )),

    // A mail scanner fetches the link but presses no button.
    page(byLink, async ({ t, reading, params }) => {
      const link = await findLink(reading, params.secret, purposes);
      return (
        <Site title={titleIn(t)} narrow>
          <Card>
            <Form submit={t('site.signIn')}>
              <p>{t('signIn.as', { email: link.email })}</p>
            </Form>
          </Card>
        </Site>
      );
    }),
    action(byLink, async (visit) => {
      const { ledger } = visit.services;
      const { token, next } = await ledger.write('anyone', (change) =>
        signIn(change, visit.params.secret),
      );
      visit.cookies.signIn(token, ledger.now());
      return { to: next ?? home };
    }),

    action({ path: `${home}/sign-out`, open: true }, async (visit) => {
      const { t, cookies } = visit;
      const { secret } = cookies;
      if (secret && visit.caller.actor !== 'anyone')
        await visit.write((change) => signOut(change, secret));
      cookies.signOut();
      return { to: path, notice: t('signIn.signedOut') };
    }),
  ];
}

export const signInPages: Page[] = [
  ...pagesOf({ home: '/admin', purposes: ['staff'], signIn: signInStaff }),
  ...pagesOf({ home: '/account', purposes: ['member', 'join'], signIn: signInMember }),
];
