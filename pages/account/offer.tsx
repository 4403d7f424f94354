// What a buyer is shown before paying: the dates, the price, and the way to pay.
import type { ComponentChildren, VNode } from 'preact';
import { dayOf } from '../../domain/calendar.js';
import type { Plan } from '../../domain/config/plan.js';
import { orRefusal, Refusal } from '../../domain/refusal.js';
import { canAutoRenew } from '../../domain/stripe/checkout.js';
import { firstDayOf } from '../../domain/terms/term.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { quote, type Quote, type QuoteRequest } from '../../ledger/terms/quote.js';
import { usePage } from '../frame/context.js';
import { Facts, Note } from '../parts/blocks.js';
import { Form, Tick } from '../parts/form.js';
import { Money, TermDates } from '../parts/values.js';

export const FOR_MEMBERS = { scope: 'self', own: true } as const;

/** A plan that cannot be bought gives the reason. */
export function tryQuote(reading: Reading, request: QuoteRequest): Promise<Quote | Refusal> {
  return orRefusal(quote(reading, request));
}

interface OfferProps {
  plan: Plan;
  quoted: Quote | Refusal;
  takesCards: boolean;
  action: string;
  /** Choices that bear on the dates or price. They are in the form that pays, so what is chosen is what is bought. */
  choices?: ComponentChildren;
}

export function Offer({ plan, quoted, takesCards, action, choices }: OfferProps): VNode {
  const { now } = usePage();
  return (
    <Form action={action}>
      {choices && (
        <div class="filters">
          {choices}
          <button class="plain" name="update" value="yes" formNoValidate>
            Update the price
          </button>
        </div>
      )}
      {quoted instanceof Refusal ? (
        <Note tone="warn">
          {quoted.code === 'held_for_life'
            ? 'This membership is already held for life.'
            : quoted.message}
        </Note>
      ) : (
        <>
          <Facts
            of={{
              Runs: <TermDates term={quoted.term} />,
              Price: (
                <strong>
                  <Money amount={quoted.amount} />
                </strong>
              ),
              'After your credit of': quoted.credit > 0 && <Money amount={quoted.credit} />,
            }}
          />
          {takesCards && canAutoRenew(plan) && (
            <Tick
              name="autoRenew"
              label="Renew automatically"
              hint={`You can turn this off at any time.${firstDayOf(quoted.term) < dayOf(now, quoted.term.timeZone) ? ' With it, the term runs from today.' : ''}`}
            />
          )}
          {takesCards ? (
            <div class="row">
              <button>Continue to payment</button>
            </div>
          ) : (
            <HowToPay />
          )}
        </>
      )}
    </Form>
  );
}

export function HowToPay(): VNode {
  const { name, howToPay, replyTo } = usePage().config.organisation;
  return (
    <Note tone="info">
      <strong>How to pay</strong>
      <p class="typed">
        {howToPay ??
          `${name} does not take payments online. Please ask ${replyTo ?? 'the treasurer'} how to pay.`}
      </p>
      <p>The club confirms by email once it has your payment.</p>
    </Note>
  );
}
