// Signing in by a mailed link, the same way for staff and for members.
import { z } from 'zod';
import { email, line } from '../../domain/fields.js';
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
import { Card, Note } from '../parts/blocks.js';
import { Field, Form } from '../parts/form.js';
import { Site } from '../parts/layouts.js';

interface SignInArea {
  home: '/admin' | '/account';
  title: string;
  purposes: [Purpose, ...Purpose[]];
  signIn: (change: Change, secret: string) => Promise<SignedIn>;
}

export const newcomer = z.object({ name: line(200), email });

/** The answer is the same whether or not the address is known. */
export async function mailLink(
  visit: Visit,
  request: LinkRequest & { email: string },
): Promise<Redirect> {
  await visit.services.ledger.write('anyone', (change) => requestLink(change, request));
  return { to: `${request.purpose === 'staff' ? '/admin' : '/account'}/link-sent` };
}

function pagesOf({ home, title, purposes, signIn }: SignInArea): Page[] {
  const path = `${home}/sign-in`;
  const isStaff = home === '/admin';
  const byLink = { path: `${path}/:secret`, open: true, params: secretParams } as const;

  const ask = page(
    { path, open: true, query: z.object({ next: nextPage }) },
    async ({ query, reading }) => (
      <Site title={title} lead="We will email you a link. There is no password." narrow>
        {isStaff && !(await hasOwner(reading)) && (
          <Note tone="info">
            This club has no owner yet. Open the link that Tenure printed when it started, or run{' '}
            <code>tenure sign-in</code>.
          </Note>
        )}
        <Card>
          <Form action={path} submit="Email me a link" hidden={query}>
            <Field name="email" label="Email" type="email" required />
          </Form>
        </Card>
        {!isStaff && (
          <p>
            Not a member yet? <a href="/join">See the plans</a>.
          </p>
        )}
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

    page({ path: `${home}/link-sent`, open: true }, ({ services }) => (
      <Site title="Check your email" narrow>
        <Card>
          <p>
            If we can sign you in with that address, a link is on its way. It works once, for{' '}
            {LINK_MINUTES} minutes. If several have just been sent, use the newest of those.
          </p>
        </Card>
        {!services.sendsMail && (
          <Note tone="warn">
            Mail is not set up here yet, so nothing will arrive. Whoever runs Tenure can print a
            link with <code>tenure sign-in {!isStaff && '--member '}EMAIL</code>.
          </Note>
        )}
      </Site>
    )),

    // A mail scanner fetches the link but presses no button.
    page(byLink, async ({ reading, params }) => {
      const link = await findLink(reading, params.secret, purposes);
      return (
        <Site title={title} narrow>
          <Card>
            <Form submit="Sign in">
              <p>Continue as {link.email}.</p>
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
      const { cookies } = visit;
      const { secret } = cookies;
      if (secret && visit.caller.actor !== 'anyone')
        await visit.write((change) => signOut(change, secret));
      cookies.signOut();
      return { to: path, notice: 'You are signed out.' };
    }),
  ];
}

export const signInPages: Page[] = [
  ...pagesOf({ home: '/admin', title: 'Staff sign-in', purposes: ['staff'], signIn: signInStaff }),
  ...pagesOf({
    home: '/account',
    title: 'Sign in',
    purposes: ['member', 'join'],
    signIn: signInMember,
  }),
];
