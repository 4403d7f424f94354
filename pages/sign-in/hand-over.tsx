// An app's sign-in begins in one browser, and the mail is often read in another.
import type { VNode } from 'preact';
import { z } from 'zod';
import { line } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import { issueCode, signInByCode } from '../../ledger/sign-in/hand-over.js';
import { usePage } from '../frame/context.js';
import { secretParams } from '../frame/inputs.js';
import { action, page, type Page } from '../frame/page.js';
import { letFormsLeave } from '../frame/policy.js';
import { Card } from '../parts/blocks.js';
import { Button, Field, Form } from '../parts/form.js';
import { Site } from '../parts/layouts.js';
import { linkSent } from './link-sent.js';
import { signInHere } from './sign-in-here.js';

export const CODE_PATH = '/account/link-sent/code';

export function leadsToApp(next?: string | null): boolean {
  return /^\/account\/(apps\/|visit\?)/.test(next ?? '');
}

export function OfferCode(): VNode {
  const { t, path } = usePage();
  return (
    <Card title={t('handOver.elsewhere')}>
      <p>{t('handOver.offer')}</p>
      <Button action={`${path}/code`}>{t('handOver.show')}</Button>
    </Card>
  );
}

const waiting = page({ path: CODE_PATH, open: true }, (visit) => {
  const { t, response } = visit;
  letFormsLeave(response);
  const more = (
    <Card title={t('handOver.otherDevice')}>
      <Form submit={t('site.continue')}>
        <Field name="code" label={t('handOver.code')} hint={t('handOver.hint')} required />
      </Form>
    </Card>
  );
  return linkSent(visit, { more });
});

export const handOverPages: Page[] = [
  waiting,

  action(
    { path: CODE_PATH, open: true, body: z.object({ code: line(20) }), on: waiting },
    async (visit) => {
      const signedIn = await visit.services.ledger.write('anyone', (change) =>
        signInByCode(change, visit.cookies.browserMark(), visit.body.code),
      );
      if (!signedIn)
        throw new Refusal(
          'against-rules',
          'wrong_code',
          'That code is wrong or no longer works. Open the link again for a new one.',
        );
      await signInHere(visit, signedIn.token);
      return { to: signedIn.next ?? '/account' };
    },
  ),

  action(
    { path: '/account/sign-in/:secret/code', open: true, params: secretParams },
    async ({ t, services, params }) => {
      const code = await services.ledger.write('anyone', (change) =>
        issueCode(change, params.secret),
      );
      return (
        <Site title={t('handOver.code')} narrow>
          <Card>
            <p class="price">{code.replace(/.../, '$& ')}</p>
            <p>{t('handOver.type')}</p>
          </Card>
        </Site>
      );
    },
  ),
];
