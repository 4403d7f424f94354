// Renewing a term: from the account, or straight from a reminder's link.
import type { VNode } from 'preact';
import { z } from 'zod';
import { startCheckout } from '../../billing/selling.js';
import { planNamed } from '../../domain/config/config.js';
import { trackOf } from '../../domain/config/plan.js';
import { Refusal } from '../../domain/refusal.js';
import { isVoid } from '../../domain/terms/term.js';
import { followRenewalLink } from '../../ledger/messages/renewal-link.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { findMember } from '../../ledger/records/member.js';
import { mixToRepeat } from '../../ledger/records/seat.js';
import type { StoredTerm } from '../../ledger/records/term.js';
import type { CheckoutRequest } from '../../ledger/stripe/plan-checkout.js';
import { subscriptionOf } from '../../ledger/subscriptions/subscription-of.js';
import { secretParams, ticked } from '../frame/inputs.js';
import { action, page, type Page, type Visit } from '../frame/page.js';
import { isAwaited, isUpToMember } from '../parts/auto-renewal.js';
import { Card, Note } from '../parts/blocks.js';
import { Site } from '../parts/layouts.js';
import { onSale } from '../parts/values.js';
import { Offer, tryQuote } from './offer.js';
import { termHeading } from './term-heading.js';
import { returnTo } from './thanks.js';

/** More of the same: holder, chapter and seats, on the term's next plan if it has one. */
export async function renewalOf(reading: Reading, term: StoredTerm): Promise<CheckoutRequest> {
  const { memberId: member, chapterCode: chapter, quantity } = term;
  return {
    plan: term.nextPlanCode ?? term.planCode,
    member,
    chapter,
    quantity,
    seats: await mixToRepeat(reading, term),
  };
}

export async function renewalOffer(
  { reading, services }: Visit,
  term: StoredTerm,
  action: string,
): Promise<VNode> {
  const request = await renewalOf(reading, term);
  const plan = planNamed(reading.config, request.plan);
  const hasOthers = onSale(reading.config).some(
    (other) => other !== plan && trackOf(other) === trackOf(plan),
  );
  if (plan.archived)
    return (
      <Note tone="info">
        {plan.name} is no longer sold. <a href="/join">See the plans</a>.
      </Note>
    );
  return (
    <Card title={`Renew ${plan.name}`} aside={hasOthers && <a href="/join">Other plans</a>}>
      <Offer
        plan={plan}
        quoted={await tryQuote(reading, request)}
        takesCards={!!services.stripe}
        action={action}
      />
    </Card>
  );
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

const renew = page(byLink, async (visit) => {
  const { reading, params } = visit;
  const { term } = await termToRenew(reading, params.secret);
  return (
    <Site {...await termHeading(reading, term)}>
      {!isUpToMember(term, await subscriptionOf(reading, term)) ? (
        <Note tone="good">
          {term.followed
            ? 'This membership has already been renewed.'
            : isAwaited(term)
              ? 'A bank debit for the renewal is on its way.'
              : term.autoRenews
                ? 'This membership renews automatically.'
                : 'Payments for this membership are paused.'}{' '}
          There is nothing to pay.
        </Note>
      ) : (
        await renewalOffer(visit, term, `/renew/${params.secret}`)
      )}
    </Site>
  );
});

export const renewalPages: Page[] = [
  renew,
  action({ ...byLink, body: renewalForm, on: renew, costs: 'checkout' }, async (visit) => {
    const { reading, services, params, body } = visit;
    const { term, payerId } = await termToRenew(reading, params.secret);
    if (term.followed) return { to: `/renew/${params.secret}` };
    const { url } = await startCheckout(services, {
      ...(await renewalOf(reading, term)),
      ...body,
      ...returnTo(visit, '/account'),
      payer: payerId,
      // A letter can be forwarded.
      unproven: true,
    });
    return { to: url };
  }),
];
