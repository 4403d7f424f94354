import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutQuote, aboutWhatIsVisible } from '../../api/http/about.js';
import type { Values } from '../../api/http/guard.js';
import { startCheckout } from '../../billing/selling.js';
import { NO_CHAPTER, planOnSale } from '../../domain/config/config.js';
import { code, line, parseInput } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import { usesQuantity } from '../../domain/seats/kinds.js';
import { dependantsOf } from '../../ledger/members/household.js';
import { addChild } from '../../ledger/members/own-details.js';
import { usualChapter } from '../../ledger/memberships/usual-chapter.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { isGone } from '../../ledger/records/member.js';
import { nameOf } from '../../ledger/reports/names.js';
import { checkoutBy } from '../../ledger/stripe/checkout-by.js';
import { action, address, page, type Page } from '../frame/page.js';
import { Card, Empty, Fold } from '../parts/blocks.js';
import { choices, Field, Fields, Form } from '../parts/form.js';
import { Site } from '../parts/layouts.js';
import { buyerSeatFields, orderIn, type Order } from '../parts/seat-mix.js';
import { counted, Money, onSale, TermDates, termInWords } from '../parts/values.js';
import { mailLink, newcomer } from '../sign-in/sign-in.js';
import { FOR_MEMBERS, Offer, tryQuote } from './offer.js';
import { returnTo, thanksPage } from './thanks.js';

const params = z.object({ plan: line(255) });

interface Purchase extends Order {
  plan: string;
  member?: string;
  chapter?: string | null;
}

/** Whom it is for, where and how much. Only a member who is signed in can name someone. */
async function purchaseIn(
  typed: Values,
  reading: Reading,
  named: { plan: string },
): Promise<Purchase> {
  const plan = planOnSale(reading.config, named.plan);
  const chosen = parseInput(
    z.object({ for: z.guid().optional(), chapter: code.optional() }),
    typed,
  );
  const me = reading.viewer?.memberId;
  const member = me && (chosen.for ?? me);
  const purchase = { plan: plan.code, member, ...orderIn(typed, plan) };
  if (plan.chapter || !chosen.chapter)
    return { ...purchase, chapter: member ? await usualChapter(reading, member, plan) : undefined };
  return { ...purchase, chapter: chosen.chapter === NO_CHAPTER ? null : chosen.chapter };
}

const offer = page(
  {
    path: '/join/:plan',
    open: true,
    params,
    query: purchaseIn,
    about: ({ query }) => aboutQuote(query),
  },
  async ({ reading, caller, services, query: chosen }) => {
    const { chapters } = reading.config;
    const plan = planOnSale(reading.config, chosen.plan);
    const path = `/join/${plan.code}`;
    const dependants = (caller.memberId ? await dependantsOf(reading, caller.memberId) : []).filter(
      (each) => !isGone(each),
    );
    const fields = [
      dependants.length > 0 && (
        <Field
          name="for"
          label="For"
          value={chosen.member === caller.memberId ? '' : chosen.member}
          options={[['', 'Myself'], ...dependants.map((each) => [each.id, nameOf(each)] as const)]}
        />
      ),
      chapters.length > 0 && !plan.chapter && (
        <Field
          name="chapter"
          label="Chapter"
          value={chosen.chapter === null ? NO_CHAPTER : chosen.chapter}
          options={[...choices(chapters, 'Choose'), [NO_CHAPTER, 'No chapter']]}
          required
        />
      ),
      ...buyerSeatFields(reading.config, plan, chosen),
    ].filter(Boolean);

    return (
      <Site title={plan.name} lead={plan.description ?? termInWords(plan)}>
        <Card>
          <Offer
            plan={plan}
            quoted={await tryQuote(reading, chosen)}
            takesCards={!!services.stripe}
            action={path}
            choices={fields.length > 0 && fields}
          />
          <ForSomeoneElse
            path={path}
            signedIn={!!caller.memberId}
            chapter={chosen.chapter ?? undefined}
          />
        </Card>
        {!caller.memberId && (
          <p>
            Already a member? <a href={address('/account/sign-in', { next: path })}>Sign in</a> to
            see your own dates and price.
          </p>
        )}
      </Site>
    );
  },
);

function ForSomeoneElse({
  path,
  signedIn,
  chapter,
}: {
  path: string;
  signedIn: boolean;
  chapter?: string;
}): VNode {
  const action = `${path}/${signedIn ? 'child' : 'parent'}`;
  return (
    <Fold title="Buying for a child?" action={action}>
      {signedIn ? (
        <Form action={action} submit="Add the child" look="plain" hidden={{ chapter }}>
          <Field
            name="name"
            label="The child's name"
            required
            hint="They need no email. Their mail comes to you."
          />
        </Form>
      ) : (
        <Form action={action} submit="Email me a link" look="plain">
          <p>First tell us who you are, so that you can manage their membership.</p>
          <Fields>
            <Field name="name" label="Your name" required />
            <Field name="email" label="Your email" type="email" required />
          </Fields>
        </Form>
      )}
    </Fold>
  );
}

export const joinPages: Page[] = [
  page({ path: '/join', open: true }, async ({ reading, caller }) => {
    const plans = onSale(reading.config);
    const quotes = await Promise.all(
      plans.map(({ code }) => tryQuote(reading, { plan: code, member: caller.memberId })),
    );
    const cards = plans.flatMap((plan, index) => {
      const quoted = quotes[index];
      if (!quoted || quoted instanceof Refusal) return [];
      const seats = plan.seats.reduce((sum, { count }) => sum + count, 0);
      return (
        <section class="card plan">
          <h2>{plan.name}</h2>
          <p>
            <span class="price">
              <Money amount={quoted.price} />
            </span>
            <small>
              {termInWords(plan)}
              {usesQuantity(plan)
                ? ', for each seat'
                : seats > 0 && `, with ${counted(seats, 'seat')}`}
            </small>
          </p>
          <p class="typed">{plan.description}</p>
          <small>
            <TermDates term={quoted.term} />
          </small>
          <a class="button" href={`/join/${plan.code}`}>
            Choose {plan.name}
          </a>
        </section>
      );
    });
    return (
      <Site title="Become a member" lead="Choose a plan.">
        {cards.length > 0 ? (
          <div class="plans">{cards}</div>
        ) : (
          <Empty>No plan is on sale at the moment.</Empty>
        )}
      </Site>
    );
  }),

  thanksPage,
  offer,
  action(
    {
      path: offer.path,
      open: true,
      params,
      body: async (typed, reading, named) => ({
        purchase: { ...(await purchaseIn(typed, reading, named)), autoRenew: !!typed.autoRenew },
        newQuery: typed.update
          ? { ...typed, update: undefined, _token: undefined, _once: undefined }
          : null,
      }),
      about: ({ body }) => ({ holder: body.purchase.member }),
      on: offer,
      costs: 'checkout',
    },
    async (visit) => {
      const { purchase, newQuery } = visit.body;
      const back = `/join/${purchase.plan}`;
      if (newQuery) return { to: address(back, newQuery) };
      // No email is taken from a stranger: the price on Stripe's page would tell them who is a member.
      const request = { ...checkoutBy(visit.caller, purchase), ...returnTo(visit, back) };
      return { to: (await startCheckout(visit.services, request)).url };
    },
  ),
  action(
    { path: '/join/:plan/parent', open: true, params, body: newcomer, on: offer, costs: 'letter' },
    (visit) => {
      const next = `/join/${planOnSale(visit.reading.config, visit.params.plan).code}`;
      return mailLink(visit, {
        ...visit.body,
        purpose: 'join',
        next,
      });
    },
  ),
  action(
    {
      path: '/join/:plan/child',
      ...FOR_MEMBERS,
      params,
      body: z.object({ name: line(200), chapter: code.optional() }),
      about: aboutWhatIsVisible,
      on: offer,
    },
    async ({ body, params, write, caller }) => {
      const child = { ...body, ...params };
      const { id } = await write((change) => addChild(change, caller.memberId ?? '', child));
      return { to: address(`/join/${child.plan}`, { for: id, chapter: child.chapter }) };
    },
  ),
];
