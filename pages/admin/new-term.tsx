// The two ways in which staff start a term: an offline payment, or by hand.
import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutPayment, aboutWhatIsVisible } from '../../api/http/about.js';
import { memberName } from '../../api/http/inputs.js';
import { dayOf } from '../../domain/calendar.js';
import { planNamed } from '../../domain/config/config.js';
import { parseInput } from '../../domain/fields.js';
import { FLAGS, type Flag } from '../../domain/payments/flags.js';
import { Refusal } from '../../domain/refusal.js';
import { membersCalled } from '../../ledger/members/members-called.js';
import { recordOfflinePayment } from '../../ledger/payments/record-offline-payment.js';
import { nameOf } from '../../ledger/reports/names.js';
import { standingsOf } from '../../ledger/reports/standing.js';
import { addTerm } from '../../ledger/terms/add-term.js';
import { tryQuote } from '../account/offer.js';
import { usePage } from '../frame/context.js';
import { action, address, page, type Page, type Visit } from '../frame/page.js';
import { Card, Facts, Fold, Note } from '../parts/blocks.js';
import { choices, Field, Fields, Form, Tick } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { SeatMixFields } from '../parts/seat-mix.js';
import { Money, named, onSale, TermDates } from '../parts/values.js';
import { aboutSale, byHandForm, paymentIn, saleIn, usualSaleIn } from './read-sale.js';

const WHO = 'Their email, member number or whole name.';
const forWhom = { query: z.object({ member: memberName.optional() }), about: aboutWhatIsVisible };
const paying = { path: '/admin/payments/new', scope: 'payments:write' } as const;
const giving = { path: '/admin/terms/new', scope: 'terms:write' } as const;

export function ChapterField({
  value,
  none = 'The usual one, if any',
}: {
  value?: string | null;
  none?: string;
}): VNode | null {
  const { config, caller } = usePage();
  const chapters = config.chapters.filter(
    (chapter) => caller.chapters?.includes(chapter.code) ?? true,
  );
  return chapters.length > 0 ? (
    <Field
      name="chapter"
      label="Chapter"
      value={value}
      options={choices(chapters, caller.chapters ? undefined : none)}
    />
  ) : null;
}

/** Who and what, filled in from the member's latest term where there is one. */
async function whoAndWhat({
  reading,
  query,
}: Visit & { query: { member?: string } }): Promise<VNode> {
  const [member] = query.member ? await membersCalled(reading, query.member) : [];
  const last = member && (await standingsOf(reading, { at: reading.now }, [member]))[0]?.terms[0];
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
        value={last?.nextPlanCode ?? last?.planCode}
        options={choices(onSale(reading.config))}
      />
      <ChapterField value={last?.chapterCode} />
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
  async ({ reading, query: { holder: member, ...chosen } }) => {
    const { config, now } = reading;
    const plan = planNamed(config, chosen.plan);
    const quoted = await tryQuote(reading, { ...chosen, member: member.id });
    return (
      <Console
        title="Record a payment"
        lead={[nameOf(member), plan.name, named(config.chapters, chosen.chapter ?? null)]
          .filter(Boolean)
          .join(' · ')}
      >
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
              <Field name="reference" label="Reference" hint="Such as a cheque number." />
            </Fields>
            <UnusualFields />
          </Form>
        </Card>
      </Console>
    );
  },
);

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
          <Field name="source" label="Source" value="manual" hint="Any label, such as honorary." />
        </Fields>
        <Field name="notes" label="Notes" rows={3} hint="The member can ask to see these." />
        <Tick name="welcome" label="Send the welcome message" />
      </Form>
    </Card>
  </Console>
));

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
    async ({ body, write }) => {
      const { termId, flag } = await write((change) => recordOfflinePayment(change, body));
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
