// Renewing a term: from the account, or straight from a reminder's link.
import type { VNode } from 'preact';
import { z } from 'zod';
import { sendRequestForPayment } from '../../api/http/papers/request-for-payment.js';
import { startCheckout } from '../../billing/selling.js';
import { planNamed } from '../../domain/config/config.js';
import { trackOf } from '../../domain/config/plan.js';
import { Refusal } from '../../domain/refusal.js';
import { isOpen } from '../../domain/terms/sale.js';
import { isVoid } from '../../domain/terms/term.js';
import { billForRenewal } from '../../ledger/dues/bills.js';
import type { Due } from '../../ledger/dues/dues.js';
import { mayRenewFree, renewFree } from '../../ledger/dues/pay-due.js';
import { followRenewalLink } from '../../ledger/messages/renewal-link.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { findMember } from '../../ledger/records/member.js';
import type { StoredTerm } from '../../ledger/records/term.js';
import type { CheckoutRequest } from '../../ledger/stripe/plan-checkout.js';
import { subscriptionOf } from '../../ledger/subscriptions/subscription-of.js';
import { secretParams, ticked } from '../frame/inputs.js';
import { action, page, type Page, type Redirect, type Visit } from '../frame/page.js';
import { isAwaited, isUpToMember } from '../parts/auto-renewal.js';
import { Card, linkTo, Note } from '../parts/blocks.js';
import { Form } from '../parts/form.js';
import { Site } from '../parts/layouts.js';
import { termHeading } from './term-heading.js';
import { returnTo } from './thanks.js';
import { ByTransfer, CardButton, PriceFacts, WaysToPay } from './ways-to-pay.js';

/** `path` is the page that shows it. Its form goes to `action`. */
export async function renewalOffer(
  { t, reading, services }: Visit,
  term: StoredTerm,
  { path, action = path }: { path: string; action?: string },
): Promise<VNode> {
  const { config, now } = reading;
  const own = planNamed(config, term.nextPlanCode ?? term.planCode);
  const bill = await billForRenewal(reading, term);
  const due = bill?.dues[0];
  if (!due) {
    const { name, replyTo } = config.organisation;
    return (
      <Note tone="info">
        {t.rich('renew.notHere', {
          plan: own.name,
          club: name,
          hasEmail: !!replyTo,
          email: <a href={`mailto:${replyTo}`}>{replyTo}</a>,
          hasPlans: config.plans.some(isOpen),
          link: linkTo('/join'),
        })}
      </Note>
    );
  }
  const { plan, amount, price } = due;
  const hasOthers = config.plans.some(
    (other) => other !== plan && isOpen(other) && trackOf(other) === trackOf(plan),
  );
  return (
    <Card
      title={t(plan === own ? 'renew.title' : 'renew.titleOnOther', { plan: plan.name })}
      aside={hasOthers && <a href="/join">{t('renew.otherPlans')}</a>}
    >
      {plan !== own && <p>{t('renew.onOther', { own: own.name, plan: plan.name })}</p>}
      <PriceFacts term={due.term} amount={amount} credit={price - amount} />
      {amount > 0 ? (
        <WaysToPay
          card={
            services.stripe && (
              <Form action={action}>
                <CardButton due={due} />
              </Form>
            )
          }
          transfer={<ByTransfer of={bill} request={`${path}/request`} />}
        />
      ) : price > 0 && services.stripe ? (
        <Form action={action}>
          <CardButton due={due} />
        </Form>
      ) : price > 0 || mayRenewFree(term, now) ? (
        <Form action={action} submit={t('renew.submit')} />
      ) : (
        <p>{t('renew.notYet')}</p>
      )}
    </Card>
  );
}

/** Goes on to Stripe, unless there is nothing to pay. */
export async function renew(
  visit: Visit,
  term: StoredTerm,
  back: { to: string; ifCancelled: string },
  paying: Pick<CheckoutRequest, 'payer' | 'autoRenew' | 'unproven'>,
): Promise<Redirect> {
  const { t, reading, services } = visit;
  const [due] = (await billForRenewal(reading, term))?.dues ?? [];
  if (!due)
    throw new Refusal('conflict', 'nothing_to_renew', 'This membership cannot be renewed here.');
  if (due.price === 0 || (due.amount === 0 && !services.stripe)) {
    await visit.write((change) => renewFree(change, term.id));
    return { to: back.to, notice: t('renew.done') };
  }
  const request = { ...checkoutFor(due), ...paying, ...returnTo(visit, back.ifCancelled) };
  return { to: (await startCheckout(services, request)).url };
}

export function checkoutFor({
  plan,
  memberId,
  chapterCode,
  quantity,
  seats,
}: Due): CheckoutRequest {
  return { plan: plan.code, member: memberId, chapter: chapterCode, quantity, seats };
}

export const renewalForm = z.object({ autoRenew: ticked });

const byLink = { path: '/renew/:secret', open: true, params: secretParams } as const;

/** A letter outlives a correction, and its member. Someone who resigned may still change their mind. */
async function termToRenew(reading: Reading, secret: string): ReturnType<typeof followRenewalLink> {
  const link = await followRenewalLink(reading, secret);
  const { left } = await findMember(reading, link.term.memberId);
  if (isVoid(link.term) || (left && left !== 'resigned'))
    throw new Refusal(
      'conflict',
      'nothing_to_renew',
      'This link is no longer in use. There is nothing to pay for it.',
    );
  return link;
}

const linked = page(byLink, async (visit) => {
  const { t, reading, params } = visit;
  const { term } = await termToRenew(reading, params.secret);
  return (
    <Site {...await termHeading(visit, term)}>
      {!isUpToMember(term, await subscriptionOf(reading, term)) ? (
        <Note tone="good">
          {term.followed
            ? t('renew.already')
            : isAwaited(term)
              ? t('renew.debit')
              : term.autoRenews
                ? t('renew.automatic')
                : t('renew.paused')}{' '}
          {t('renew.nothingToPay')}
        </Note>
      ) : (
        await renewalOffer(visit, term, { path: `/renew/${params.secret}` })
      )}
    </Site>
  );
});

export const renewalPages: Page[] = [
  linked,

  action({ ...byLink, body: renewalForm, on: linked, costs: 'checkout' }, async (visit) => {
    const { term, payerId } = await termToRenew(visit.reading, visit.params.secret);
    const to = `/renew/${visit.params.secret}`;
    if (term.followed) return { to };
    // A letter can be forwarded.
    return renew(
      visit,
      term,
      { to, ifCancelled: '/account' },
      { ...visit.body, payer: payerId, unproven: true },
    );
  }),

  page({ ...byLink, path: `${byLink.path}/request` }, async ({ t, reading, params, response }) => {
    const { term } = await termToRenew(reading, params.secret);
    return sendRequestForPayment(
      response,
      reading,
      term.followed ? null : await billForRenewal(reading, term),
      t,
    );
  }),
];
