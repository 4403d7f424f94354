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
  const { t } = visit;
  const { session, look } = visit.query;
  const result = session
    ? await resultOfCheckout(visit.reading, session)
    : ({ state: 'unheard' } as const);
  const looksAgain = !!session && result.state === 'unheard' && look < MOST_LOOKS;
  if (looksAgain)
    visit.response.set('Refresh', `3; url=${address(PATH, { session, look: String(look + 1) })}`);

  return (
    <Site title={result.state === 'failed' ? t('thanks.failedTitle') : t('thanks.title')} narrow>
      <Card>
        <Result result={result} />
        {looksAgain && <small>{t('thanks.updates')}</small>}
        <p>
          <a class="button" href={result.state === 'failed' ? '/join' : '/account'}>
            {result.state === 'failed' ? t('thanks.toPlans') : t('thanks.toAccount')}
          </a>
        </p>
      </Card>
    </Site>
  );
});

const WORDS = {
  unheard: ['info', 'thanks.unheard'],
  pending: ['info', 'thanks.pending'],
  failed: ['warn', 'thanks.failed'],
  'with-staff': ['info', 'thanks.withStaff'],
  paid: ['good', 'thanks.paid'],
  renews: ['good', 'thanks.renews'],
} as const;

function Result({ result }: { result: CheckoutResult }): VNode {
  const { t, config } = usePage();
  const [tone, words] = WORDS[result.state];
  return (
    <>
      <Note tone={tone}>{t(words)}</Note>
      {'term' in result && (
        <Facts
          of={{
            [t('label.plan')]: named(config.plans, result.term.planCode),
            [t('label.runs')]: <TermDates term={result.term} />,
            [t('autoRenewal.title')]: result.term.autoRenews && t('autoRenewal.on'),
          }}
        />
      )}
    </>
  );
}
