// Where a buyer comes back to from Stripe. It needs no sign-in, so it names no person.
import type { VNode } from 'preact';
import { z } from 'zod';
import { count } from '../../api/http/inputs.js';
import { line } from '../../domain/fields.js';
import { resultOfCheckout, type CheckoutResult } from '../../ledger/stripe/checkout-result.js';
import { usePage } from '../frame/context.js';
import { address, page, type Visit } from '../frame/page.js';
import { Card, Facts, Note } from '../parts/blocks.js';
import { Site } from '../parts/layouts.js';
import { named, TermDates } from '../parts/values.js';

const PATH = '/join/done/thanks';
// About two minutes.
const MOST_LOOKS = 40;

export function returnTo(
  { services: { publicUrl } }: Visit,
  back: string,
): { successUrl: string; cancelUrl: string } {
  return {
    successUrl: `${publicUrl}${PATH}?session={CHECKOUT_SESSION_ID}`,
    cancelUrl: publicUrl + back,
  };
}

const query = z.object({ session: line(255).optional(), look: count(1, MOST_LOOKS).default(1) });

export const thanksPage = page({ path: PATH, open: true, query }, async (visit) => {
  const { session, look } = visit.query;
  const result = session
    ? await resultOfCheckout(visit.reading, session)
    : ({ state: 'unheard' } as const);
  const looksAgain = !!session && result.state === 'unheard' && look < MOST_LOOKS;
  if (looksAgain)
    visit.response.set('Refresh', `3; url=${address(PATH, { session, look: String(look + 1) })}`);

  return (
    <Site title={result.state === 'failed' ? 'The payment did not go through' : 'Thank you'} narrow>
      <Card>
        <Result result={result} />
        {looksAgain && <small>This page updates by itself.</small>}
        <p>
          <a class="button" href={result.state === 'failed' ? '/join' : '/account'}>
            {result.state === 'failed' ? 'See the plans' : 'Go to your account'}
          </a>
        </p>
      </Card>
    </Site>
  );
});

const WORDS = {
  unheard: [
    'info',
    'We are waiting for Stripe to confirm the payment. For a card that takes a moment; for a bank debit, some days. We will email you as soon as it does.',
  ],
  pending: [
    'info',
    'Your bank debit is on its way, which can take two weeks. We will email you when the money has arrived and the membership is in place.',
  ],
  failed: [
    'warn',
    'Your bank did not make the payment, so nothing was bought. You are welcome to try again.',
  ],
  'with-staff': ['info', 'The club has to look at this payment. You need not pay again.'],
  paid: ['good', 'The membership is in place.'],
  renews: [
    'good',
    'Auto-renewal is on. Nothing is charged until the time that is paid for has run out.',
  ],
} as const;

function Result({ result }: { result: CheckoutResult }): VNode {
  const { config } = usePage();
  const [tone, words] = WORDS[result.state];
  return (
    <>
      <Note tone={tone}>{words}</Note>
      {'term' in result && (
        <Facts
          of={{
            Plan: named(config.plans, result.term.planCode),
            Runs: <TermDates term={result.term} />,
            'Auto-renewal': result.term.autoRenews && 'On',
          }}
        />
      )}
    </>
  );
}
