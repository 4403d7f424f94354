// Signing in by a mailed link, the same way for staff and for members.
import type { VNode } from 'preact';
import { z } from 'zod';
import { email, line } from '../../domain/fields.js';
import type { Translator } from '../../domain/languages/translator.js';
import type { Change } from '../../ledger/records/ledger.js';
import {
  findLink,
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
import { usePage } from '../frame/context.js';
import { nextPage, secretParams } from '../frame/inputs.js';
import { action, page, type Page, type Redirect, type Visit } from '../frame/page.js';
import { letFormsLeave } from '../frame/policy.js';
import { Card, linkTo, Note } from '../parts/blocks.js';
import { Field, Form } from '../parts/form.js';
import { Site } from '../parts/layouts.js';
import { CODE_PATH, handOverPages, leadsToApp, OfferCode } from './hand-over.js';
import { linkSent } from './link-sent.js';
import { signInHere } from './sign-in-here.js';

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
  const { language: locale } = visit.cookies;
  const forApp = request.purpose === 'member' && leadsToApp(request.next);
  const browser = forApp ? visit.cookies.browserMark() : undefined;
  await visit.services.ledger.write('anyone', (change) =>
    requestLink(change, { ...request, locale, browser }),
  );
  if (forApp) return { to: CODE_PATH };
  return { to: `${request.purpose === 'staff' ? '/admin' : '/account'}/link-sent` };
}

export function AskForLink({
  home,
  next,
  guess,
}: Pick<SignInArea, 'home'> & { next?: string; guess?: string }): VNode {
  const { t } = usePage();
  return (
    <>
      <Card>
        <Form action={`${home}/sign-in`} submit={t('signIn.ask')} hidden={{ next }}>
          <Field name="email" label={t('label.email')} type="email" value={guess} required />
        </Form>
      </Card>
      {home === '/account' && <p>{t.rich('signIn.newcomer', { link: linkTo('/join') })}</p>}
    </>
  );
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
        <AskForLink home={home} next={query.next} />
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

    page({ path: `${home}/link-sent`, open: true }, (visit) => linkSent(visit, { isStaff })),

    // A mail scanner fetches the link but presses no button.
    page(byLink, async ({ t, reading, params, cookies, response }) => {
      const link = await findLink(reading, params.secret, purposes);
      if (leadsToApp(link.next)) letFormsLeave(response);
      return (
        <Site title={titleIn(t)} narrow>
          <Card>
            <Form submit={t('site.signIn')}>
              <p>{t('signIn.as', { email: link.email })}</p>
            </Form>
          </Card>
          {link.browser && link.browser !== cookies.browserMark() && <OfferCode />}
        </Site>
      );
    }),
    action(byLink, async (visit) => {
      const { token, next } = await visit.services.ledger.write('anyone', (change) =>
        signIn(change, visit.params.secret),
      );
      await signInHere(visit, token);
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
  ...handOverPages,
];
