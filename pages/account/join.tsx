import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutWhatIsVisible } from '../../api/http/about.js';
import { startCheckout } from '../../billing/selling.js';
import { NO_CHAPTER, planOnSale } from '../../domain/config/config.js';
import type { Plan } from '../../domain/config/plan.js';
import { code, email, line, parseInput } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import { usesQuantity } from '../../domain/seats/kinds.js';
import { authorise } from '../../ledger/callers/authorise.js';
import { addChild, dependantsOf } from '../../ledger/members/add-child.js';
import { usualChapter } from '../../ledger/memberships/usual-chapter.js';
import { nameOf } from '../../ledger/reports/names.js';
import { checkoutBy } from '../../ledger/stripe/checkout-by.js';
import { action, address, page, type Page, type Values, type Visit } from '../frame/page.js';
import { Card, Empty, Fold } from '../parts/blocks.js';
import { choices, Field, Fields, Form } from '../parts/form.js';
import { Site } from '../parts/layouts.js';
import { buyerSeatFields, orderIn } from '../parts/seat-mix.js';
import { counted, Money, onSale, TermDates, termInWords } from '../parts/values.js';
import { mailLink } from '../sign-in/sign-in.js';
import { FOR_MEMBERS, Offer, returnTo, tryQuote } from './offer.js';

/** Whom it is for, and in which chapter. Only a member who is signed in can name someone. */
async function choicesIn(
  { caller, services, reading }: Visit,
  plan: Plan,
  values: Values,
): Promise<{ member?: string; chapter?: string | null }> {
  const chosen = parseInput(
    z.object({ for: z.guid().optional(), chapter: code.optional() }),
    values,
  );
  const member = caller.memberId && (chosen.for ?? caller.memberId);
  if (member) await authorise(services.ledger, caller, FOR_MEMBERS, { holder: member });
  if (plan.chapter || !chosen.chapter)
    return { member, chapter: member ? await usualChapter(reading, member, plan) : undefined };
  return { member, chapter: chosen.chapter === NO_CHAPTER ? null : chosen.chapter };
}

const offer = page({ path: '/join/:plan', need: 'open' }, async (visit) => {
  const { reading, caller, services, query } = visit;
  const { chapters } = reading.config;
  const plan = planOnSale(reading.config, visit.param('plan'));
  const path = `/join/${plan.code}`;
  const [chosen, order] = [await choicesIn(visit, plan, query), orderIn(query, plan)];
  const dependants = caller.memberId ? await dependantsOf(reading, caller.memberId) : [];
  const fields = [
    dependants.length > 0 && (
      <Field
        name="for"
        label="For"
        value={query.for}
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
    ...buyerSeatFields(reading.config, plan, query),
  ].filter(Boolean);

  return (
    <Site title={plan.name} lead={plan.description ?? termInWords(plan)}>
      <Card>
        <Offer
          plan={plan}
          quoted={await tryQuote(reading, { plan: plan.code, ...chosen, ...order })}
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
          Already a member? <a href={address('/account/sign-in', { next: path })}>Sign in</a> to see
          your own dates and price.
        </p>
      )}
    </Site>
  );
});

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
  page({ path: '/join', need: 'open' }, async ({ reading, caller }) => {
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

  page({ path: '/join/done/thanks', need: 'open' }, () => (
    <Site title="Thank you" narrow>
      <Card>
        <p>
          We will email you as soon as Stripe confirms the payment. For a card that takes a moment;
          for a bank debit, a few days.
        </p>
        <p>
          <a class="button" href="/account">
            Go to your account
          </a>
        </p>
      </Card>
    </Site>
  )),

  offer,
  action({ path: offer.path, need: 'open', on: offer, limit: 'links' }, async (visit) => {
    const { form, reading, services, caller } = visit;
    const plan = planOnSale(reading.config, visit.param('plan'));
    const order = orderIn(form, plan);
    if (form.update)
      return {
        to: address(`/join/${plan.code}`, {
          ...form,
          update: undefined,
          _token: undefined,
          _once: undefined,
        }),
      };
    // No email is taken from a stranger: the price on Stripe's page would tell them who is a member.
    const request = {
      plan: plan.code,
      ...(await choicesIn(visit, plan, form)),
      ...order,
      autoRenew: !!form.autoRenew,
    };
    return {
      to: (
        await startCheckout(services, {
          ...checkoutBy(caller, request),
          ...returnTo(visit, `/join/${plan.code}`),
        })
      ).url,
    };
  }),
  action({ path: '/join/:plan/parent', need: 'open', on: offer, limit: 'links' }, (visit) => {
    const next = `/join/${planOnSale(visit.reading.config, visit.param('plan')).code}`;
    return mailLink(visit, {
      ...parseInput(z.object({ name: line(200), email }), visit.form),
      purpose: 'join',
      next,
    });
  }),
  action(
    { path: '/join/:plan/child', need: FOR_MEMBERS, about: aboutWhatIsVisible, on: offer },
    async ({ form, param, write, caller }) => {
      const child = {
        ...parseInput(z.object({ name: line(200), chapter: code.optional() }), form),
        plan: param('plan'),
      };
      const { id } = await write((change) => addChild(change, caller.memberId ?? '', child));
      return { to: address(`/join/${child.plan}`, { for: id, chapter: child.chapter }) };
    },
  ),
];
