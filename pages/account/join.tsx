import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutQuote, aboutWhatIsVisible } from '../../api/http/about.js';
import type { Values } from '../../api/http/guard.js';
import { chapterFor, NO_CHAPTER, planNamed, planOnSale } from '../../domain/config/config.js';
import { trackOf, type Plan } from '../../domain/config/plan.js';
import { code, email, line, parseInput } from '../../domain/fields.js';
import { missingFrom } from '../../domain/people/field-values.js';
import { orRefusal, Refusal } from '../../domain/refusal.js';
import { renews, requireOnSaleTo } from '../../domain/terms/sale.js';
import { fieldsAskedOn } from '../../ledger/joining/check-application.js';
import { dependantsOf } from '../../ledger/members/household.js';
import { addChild } from '../../ledger/members/own-details.js';
import { usualChapter } from '../../ledger/memberships/usual-chapter.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { findMember, isGone } from '../../ledger/records/member.js';
import { findMembership } from '../../ledger/records/membership.js';
import { nameOf } from '../../ledger/reports/names.js';
import { quote } from '../../ledger/terms/quote.js';
import { action, address, FOR_MEMBERS, page, type Page, type Visit } from '../frame/page.js';
import { FamilyFields, NewcomerFields, peopleIn } from '../parts/applicants.js';
import { Card, linkTo, Note } from '../parts/blocks.js';
import { FieldInputs } from '../parts/details.js';
import { choices, Field, Fields, Form } from '../parts/form.js';
import { Site } from '../parts/layouts.js';
import { refusalInWords } from '../parts/refusals.js';
import { buyerSeatFields, orderIn, type Order } from '../parts/seat-mix.js';
import { termInWords } from '../parts/values.js';
import { mailLink, newcomer } from '../sign-in/sign-in.js';
import { ForSomeoneElse, HowToGoOn } from './join-parts.js';
import { plansPage } from './plans.js';
import { payByCard, sendApplication } from './send-application.js';
import { thanksPage } from './thanks.js';
import { PriceFacts } from './ways-to-pay.js';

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

/** What the page and its form both need to know. */
async function offerOf(
  reading: Reading,
  { plan: code, member, chapter }: Purchase,
): Promise<{ plan: Plan; needsApproval: boolean }> {
  const { config, now } = reading;
  const plan = planOnSale(config, code);
  const key = { track: trackOf(plan), chapterCode: chapterFor(config, plan, chapter) };
  const held =
    (member && (await findMembership(reading, { ...key, memberId: member }))?.terms) || [];
  const isRenewal = renews(config, plan, held, now);
  requireOnSaleTo(plan, isRenewal);
  return { plan, needsApproval: plan.approval && !isRenewal };
}

async function joinPage({ t, reading, caller, services }: Visit, chosen: Purchase): Promise<VNode> {
  const { config } = reading;
  const { plan, needsApproval } = await offerOf(reading, chosen);
  const path = `/join/${plan.code}`;
  const dependants = (caller.memberId ? await dependantsOf(reading, caller.memberId) : []).filter(
    (each) => !isGone(each),
  );
  const member = chosen.member ? await findMember(reading, chosen.member) : null;
  const isOurs = !member || [member.id, member.contactId].includes(caller.memberId ?? '');
  const asked = isOurs ? fieldsAskedOn(config, plan.code) : [];
  const bearOnPrice = [
    dependants.length > 0 && (
      <Field
        name="for"
        label={t('label.for')}
        value={chosen.member === caller.memberId ? '' : chosen.member}
        options={[
          ['', t('join.myself')],
          ...dependants.map((each) => [each.id, nameOf(each)] as const),
        ]}
      />
    ),
    config.chapters.length > 0 && !plan.chapter && (
      <Field
        name="chapter"
        label={t('label.chapter')}
        value={chosen.chapter === null ? NO_CHAPTER : chosen.chapter}
        options={[...choices(config.chapters, t('join.choose')), [NO_CHAPTER, t('join.noChapter')]]}
        required
      />
    ),
    ...buyerSeatFields(config, plan, chosen, t),
  ].filter(Boolean);
  const quoted = await orRefusal(quote(reading, chosen));
  return (
    <Site title={plan.name} lead={plan.description ?? termInWords(plan, t)}>
      {!caller.memberId && (
        <p>
          {t.rich('join.signIn', { link: linkTo(address('/account/sign-in', { next: path })) })}
        </p>
      )}
      <Card>
        <Form action={path}>
          {bearOnPrice.length > 0 && (
            <div class="filters">
              {bearOnPrice}
              <button class="plain" name="update" value="yes" formNoValidate>
                {t('join.update')}
              </button>
            </div>
          )}
          {quoted instanceof Refusal ? (
            <Note tone="warn">
              {quoted.code === 'held_for_life'
                ? t('refusal.held_for_life')
                : refusalInWords({ code: quoted.code, detail: quoted.message }, t)}
            </Note>
          ) : (
            <>
              <PriceFacts {...quoted} />
              <Fields>
                {!member && <NewcomerFields />}
                <FieldInputs fields={member ? missingFrom(member.fields, asked) : asked} asks />
              </Fields>
              {(!member || (member.id === caller.memberId && !member.contactId)) && (
                <FamilyFields plan={plan} />
              )}
              <HowToGoOn {...{ plan, quoted, needsApproval }} takesCards={!!services.stripe} />
            </>
          )}
        </Form>
        <ForSomeoneElse
          path={path}
          signedIn={!!caller.memberId}
          chapter={chosen.chapter ?? undefined}
        />
      </Card>
    </Site>
  );
}

const offer = page(
  {
    path: '/join/:plan',
    open: true,
    params,
    query: purchaseIn,
    about: ({ query }) => aboutQuote(query),
  },
  (visit) => joinPage(visit, visit.query),
);

export const joinPages: Page[] = [
  plansPage,
  thanksPage,
  offer,
  action(
    {
      path: offer.path,
      open: true,
      params,
      body: async (typed, reading, named) => {
        const purchase = await purchaseIn(typed, reading, named);
        const pressed = { autoRenew: !!typed.autoRenew, applies: !!typed.apply };
        if (typed.update ?? typed.more) return { purchase, ...pressed, people: null };
        const people = peopleIn(typed, reading, planNamed(reading.config, purchase.plan));
        const given = parseInput(
          z.object({ email: email.optional() }),
          purchase.member ? {} : typed,
        );
        return { purchase, ...pressed, people: { ...people, ...given } };
      },
      about: ({ body }) => aboutQuote(body.purchase),
      on: offer,
      keeps: [
        'for',
        'chapter',
        'quantity',
        ...Array.from({ length: 10 }, (_, row) => `seats.${row}.count`),
      ],
      costs: 'checkout',
    },
    async (visit) => {
      const {
        reading,
        services,
        body: { purchase, people, applies, autoRenew },
      } = visit;
      if (!people) return joinPage(visit, purchase);
      const { needsApproval } = await offerOf(reading, purchase);
      const locale = purchase.member ? undefined : visit.cookies.language;
      const request = { ...purchase, ...people, locale };
      // One checkout pays for one plan.
      const isAlone = people.family.every((each) => !each?.plan);
      const byCard =
        services.stripe &&
        !applies &&
        !needsApproval &&
        isAlone &&
        (await quote(reading, purchase)).price > 0;
      return byCard ? payByCard(visit, request, autoRenew) : sendApplication(visit, request);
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
