// Renewing a term: from the account, or straight from a reminder's link.
import type { VNode } from 'preact';
import { z } from 'zod';
import { planNamed } from '../../domain/config/config.js';
import { trackOf } from '../../domain/config/plan.js';
import { Refusal } from '../../domain/refusal.js';
import { isVoid } from '../../domain/terms/term.js';
import { findMember } from '../../ledger/records/member.js';
import { needAccount } from '../../gateways/stripe/client.js';
import { createCheckout } from '../../gateways/stripe/selling.js';
import { followRenewalLink } from '../../ledger/messages/renewal-link.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { mixToRepeat } from '../../ledger/records/seat.js';
import type { StoredTerm } from '../../ledger/records/term.js';
import { planCheckout, type CheckoutRequest } from '../../ledger/stripe/plan-checkout.js';
import { secretParams, ticked } from '../frame/inputs.js';
import { action, page, type Page, type Visit } from '../frame/page.js';
import { Card, Note } from '../parts/blocks.js';
import { Site } from '../parts/layouts.js';
import { onSale } from '../parts/values.js';
import { Offer, returnTo, tryQuote } from './offer.js';
import { termHeading } from './term-heading.js';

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
      {term.followed || term.autoRenews ? (
        <Note tone="good">
          {term.followed
            ? 'This membership has already been renewed.'
            : 'This membership renews automatically.'}{' '}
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
    const checkout = await planCheckout(reading, {
      ...(await renewalOf(reading, term)),
      payer: payerId,
      ...body,
    });
    // A letter can be forwarded, so its link must not bring up the member's saved cards.
    const { url } = await createCheckout(
      needAccount(services.stripe, 'take payments'),
      { ...checkout, customerId: null },
      returnTo(visit, '/account'),
    );
    return { to: url };
  }),
];
