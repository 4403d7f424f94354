// The two ways in which staff start a term: an offline payment, or by hand.
import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutPayment, aboutWhatIsVisible } from '../../api/http/about.js';
import { memberName } from '../../api/http/inputs.js';
import { dayOf } from '../../domain/calendar.js';
import { chapterFor, planNamed } from '../../domain/config/config.js';
import { parseInput } from '../../domain/fields.js';
import { FLAGS, type Flag } from '../../domain/payments/flags.js';
import { orRefusal, Refusal } from '../../domain/refusal.js';
import { membersCalled } from '../../ledger/members/members-called.js';
import { recordOfflinePayment } from '../../ledger/payments/record-offline-payment.js';
import { overlapsOf, warningsAbout, type Warning } from '../../ledger/payments/warnings.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { findMember } from '../../ledger/records/member.js';
import { nameOf } from '../../ledger/reports/names.js';
import { addTerm } from '../../ledger/terms/add-term.js';
import { quote } from '../../ledger/terms/quote.js';
import { usePage } from '../frame/context.js';
import { action, address, page, type Page, type Visit } from '../frame/page.js';
import { Card, Facts, Fold, Note } from '../parts/blocks.js';
import { choices, Field, Fields, Form, Tick } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { SeatMixFields } from '../parts/seat-mix.js';
import { Money, named, onSale, TermDates } from '../parts/values.js';
import { PaymentWarnings } from './payment-warnings.js';
import {
  aboutSale,
  byHandForm,
  ownSale,
  paymentIn,
  saleIn,
  usualSaleIn,
  type Sale,
} from './read-sale.js';
import { ChapterField, MethodField, WHO } from './sale-fields.js';

const forWhom = { query: z.object({ member: memberName.optional() }), about: aboutWhatIsVisible };
const paying = { path: '/admin/payments/new', scope: 'payments:write' } as const;
const giving = { path: '/admin/terms/new', scope: 'terms:write' } as const;

/** Who and what, filled in from the member's latest term where there is one. */
async function whoAndWhat({
  reading,
  query,
}: Visit & { query: { member?: string } }): Promise<VNode> {
  const [member] = query.member ? await membersCalled(reading, query.member) : [];
  const own = member && (await ownSale(reading, member));
  const plans = onSale(reading.config);
  const theirs = `Their own, or else ${plans[0]?.name ?? 'none'}`;
  return (
    <Fields>
      <Field
        name="member"
        label="Member"
        value={member?.email ?? member?.number}
        hint={member ? nameOf(member) : WHO}
        required
      />
      <Field
        name="plan"
        label="Plan"
        value={own?.plan}
        options={choices(plans, member ? undefined : theirs)}
      />
      <ChapterField value={own?.chapter} />
    </Fields>
  );
}

const choose = page({ ...paying, ...forWhom }, async (visit) => (
  <Console
    title="Record a payment"
    lead="For cash, a cheque or a bank transfer. Stripe payments record themselves."
  >
    <Card>
      <Form action={paying.path} submit="Continue">
        {await whoAndWhat(visit)}
      </Form>
    </Card>
  </Console>
));

const confirm = page(
  {
    ...paying,
    path: '/admin/payments/details',
    query: saleIn,
    about: ({ query }) => aboutSale(query),
  },
  ({ reading, query }) => details(reading, query),
);

/** `warnings` are those about a form that was sent. Before that, only the dates can give any. */
async function details(
  reading: Reading,
  { holder: member, ...chosen }: Sale,
  warnings?: Warning[],
): Promise<VNode> {
  const { config, now } = reading;
  const plan = planNamed(config, chosen.plan);
  const quoted = await orRefusal(quote(reading, { ...chosen, member: member.id }));
  const term = !(quoted instanceof Refusal) && {
    ...quoted.term,
    memberId: member.id,
    chapterCode: chapterFor(config, plan, chosen.chapter),
  };
  return (
    <Console
      title="Record a payment"
      lead={[nameOf(member), plan.name, named(config.chapters, chosen.chapter ?? null)]
        .filter(Boolean)
        .join(' · ')}
      actions={
        <a class="button plain" href={address(paying.path, { member: member.id })}>
          Choose again
        </a>
      }
    >
      <PaymentWarnings warnings={warnings ?? (term ? await overlapsOf(reading, term) : [])} />
      <Card>
        {quoted instanceof Refusal ? (
          <Note tone="warn">
            {quoted.message} Money that you record all the same is kept and flagged.
          </Note>
        ) : (
          <Facts
            of={{
              'If paid today, it runs': <TermDates term={quoted.term} />,
              Price: <Money amount={quoted.price} />,
              'Less their credit': quoted.credit > 0 && <Money amount={quoted.credit} />,
            }}
          />
        )}
        <Form
          action="/admin/payments/details"
          submit="Record the payment"
          hidden={{ plan: chosen.plan, chapter: chosen.chapter ?? undefined, member: member.id }}
        >
          <SeatMixFields plan={plan} />
          <Fields>
            <Field
              name="paidAt"
              label="Paid on"
              type="date"
              value={dayOf(now, config.organisation.timeZone)}
              required
            />
            <Field
              name="amount"
              label={`Amount received (${config.organisation.currency.toUpperCase()})`}
              type="money"
              hint="Leave blank for the price."
            />
            <MethodField />
            <Field name="reference" label="Reference" hint="Such as a cheque number." />
          </Fields>
          <UnusualFields />
        </Form>
      </Card>
    </Console>
  );
}

function UnusualFields(): VNode {
  const typed = usePage().sent?.values;
  return (
    <Fold
      title="Someone else paid, or the term is unusual"
      open={!!(typed?.payer ?? typed?.durationDays)}
    >
      <Fields>
        <Field name="payer" label="Paid by" hint={`${WHO} They will get its mail too.`} />
        <Field
          name="durationDays"
          label="Length in days"
          type="number"
          hint="In place of the plan's length."
        />
      </Fields>
      <Tick name="strict" label="No rollover into the next year" />
    </Fold>
  );
}

const byHand = page({ ...giving, ...forWhom }, async (visit) => (
  <Console
    title="Add a term by hand"
    lead="For an honorary or complimentary term. No payment is recorded."
  >
    <Card>
      <Form action={giving.path} submit="Add the term">
        {await whoAndWhat(visit)}
        <Fields>
          <Field
            name="firstDay"
            label="First day"
            type="date"
            hint="Blank: today, or after their last term."
          />
          <Field name="lastDay" label="Last day" type="date" hint="Blank: as the plan says." />
          <Field name="source" label="Given as" hint="Any label, such as honorary." />
        </Fields>
        <Field name="notes" label="Notes" rows={3} hint="The member can ask to see these." />
        <Tick name="welcome" label="Send the welcome message" />
      </Form>
    </Card>
  </Console>
));

/** Rolls a payment back. */
class Warned extends Error {
  constructor(readonly warnings: Warning[]) {
    super();
  }
}

export const newTermPages: Page[] = [
  choose,
  action(
    { ...paying, body: usualSaleIn, about: ({ body }) => aboutSale(body), on: choose },
    ({ body: { holder, plan, chapter } }) => ({
      to: address(confirm.path, { member: holder.id, plan, chapter: chapter ?? undefined }),
    }),
  ),

  confirm,
  action(
    {
      ...paying,
      path: confirm.path,
      body: paymentIn,
      about: aboutPayment,
      on: confirm,
      keeps: ['member', 'plan', 'chapter'],
    },
    async ({ body: { anyway, ...body }, write, reading, caller }) => {
      const recorded = await write(async (change) => {
        const payment = await recordOfflinePayment(change, body);
        // Under the member's lock, so that two people who enter one cheque at once are told.
        const warnings = anyway ? [] : await warningsAbout({ ...change, viewer: caller }, payment);
        if (warnings.length > 0) throw new Warned(warnings);
        return payment;
      }).catch((error: unknown) => {
        if (error instanceof Warned) return error;
        throw error;
      });
      if (recorded instanceof Warned) {
        const holder = await findMember(reading, body.member);
        return details(
          reading,
          { holder, plan: body.plan, chapter: body.chapter },
          recorded.warnings,
        );
      }
      const { termId, flag } = recorded;
      return {
        to: termId ? `/admin/terms/${termId}` : `/admin/members/${body.member}`,
        notice: `The payment was recorded. ${FLAGS[flag as Flag] ?? ''}`,
      };
    },
  ),

  byHand,
  action(
    {
      ...giving,
      body: async (typed, reading) => ({
        ...(await usualSaleIn(typed, reading)),
        ...parseInput(byHandForm, typed),
      }),
      about: ({ body }) => aboutSale(body),
      on: byHand,
    },
    async ({ body: { holder, ...term }, write }) => {
      const { id } = await write((change) => addTerm(change, { ...term, member: holder.id }));
      return { to: `/admin/terms/${id}`, notice: 'The term was added.' };
    },
  ),
];
