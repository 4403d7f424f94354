import type { VNode } from 'preact';
import { dayBefore } from '../../domain/calendar.js';
import { isEdited } from '../../domain/terms/pins.js';
import { firstDayOf, isStopped, isVoid, lastDayOf } from '../../domain/terms/term.js';
import type { Payment } from '../../ledger/records/payment.js';
import type { StoredTerm } from '../../ledger/records/term.js';
import type { SubscriptionOfTerm } from '../../ledger/subscriptions/subscription-of.js';
import type { OtherPlan } from '../../ledger/terms/other-plans.js';
import { usePage } from '../frame/context.js';
import { Fold } from '../parts/blocks.js';
import { Button, Field, Fields, Form } from '../parts/form.js';
import { PaymentStays } from './payment-stays.js';
import { PreviewForm, Why } from './previewed.js';
import { ChapterField, MethodField, WHO } from './sale-fields.js';

interface TermFormsProps {
  term: StoredTerm;
  others: OtherPlan[];
  payments: Payment[];
  planWasChanged: boolean;
  subscription: SubscriptionOfTerm | null;
}

export function TermForms({
  term,
  others,
  payments,
  planWasChanged,
  subscription,
}: TermFormsProps): VNode {
  const { config } = usePage();
  const path = `/admin/terms/${term.id}`;
  const cutoff = term.pins.cutoff && term.cutoffAt ? dayBefore(term.cutoffAt, term.timeZone) : null;

  return (
    <>
      <Fold title="Edit dates" action={`${path}/preview`}>
        <Form
          action={`${path}/preview`}
          submit="Preview the change"
          hidden={{ revision: String(term.revision) }}
        >
          <Fields>
            <Field
              name="firstDay"
              label="First day"
              type="date"
              value={firstDayOf(term)}
              required
            />
            <Field
              name="lastDay"
              label="Last day"
              type="date"
              value={lastDayOf(term)}
              hint="Blank: for life."
            />
            <Field
              name="cutoffAt"
              label="Last day of grace"
              type="date"
              value={cutoff}
              hint="Blank: it follows the last day."
            />
          </Fields>
          <Why />
        </Form>
      </Fold>
      {isEdited(term) && (
        <PreviewForm
          title="Go back to the dates as sold"
          path={`${path}/as-sold`}
          submit="Preview the dates"
          hidden={{ revision: String(term.revision) }}
        >
          <p>This takes off every edit of its dates and every extension.</p>
          <Why />
        </PreviewForm>
      )}
      {term.endsAt && !isStopped(term) && (
        <Fold title="Extend" action={`${path}/extend`}>
          <Form action={`${path}/extend`} submit="Extend the term">
            {term.autoRenews && <p>Stripe's next charge moves to the new end.</p>}
            <Fields>
              <Field name="months" label="Months" type="number" value={1} required />
              <Why />
            </Fields>
          </Form>
        </Fold>
      )}
      {others.length > 0 && <ChangePlan term={term} others={others} />}
      {planWasChanged && (
        <PreviewForm
          title="Undo the change of plan"
          path={`${path}/undo-plan-change`}
          submit="Preview the undoing"
        >
          <Why />
        </PreviewForm>
      )}
      <Fold
        title={config.chapters.length > 0 ? 'Notes and chapter' : 'Notes'}
        action={`${path}/notes`}
      >
        <Form action={`${path}/notes`} submit="Save" hidden={{ revision: String(term.revision) }}>
          <Field
            name="notes"
            label="Notes"
            rows={3}
            value={term.notes}
            hint="The member can ask to see these."
          />
          <ChapterField value={term.chapterCode} none="No chapter" />
        </Form>
      </Fold>
      <PreviewForm
        title="Pass the membership to someone else"
        path={`${path}/transfer`}
        submit="Preview the handover"
      >
        <p>All its terms, payments and seats go to them, and no date moves.</p>
        <Fields>
          <Field name="member" label="New holder" hint={WHO} required />
          <Why />
        </Fields>
      </PreviewForm>
      {term.origin === 'given' && (
        <PreviewForm
          title="Void: it was added by mistake"
          path={`${path}/void`}
          submit="Preview the voiding"
        >
          <p>It will be as if it had never been added. You can undo this.</p>
          <Why />
        </PreviewForm>
      )}
      {term.cancellation ? (
        <Restore term={term} />
      ) : (
        <Cancel term={term} payments={payments} subscription={subscription} />
      )}
    </>
  );
}

function ChangePlan({ term, others }: Pick<TermFormsProps, 'term' | 'others'>): VNode {
  const { t, config } = usePage();
  const { currency } = config.organisation;
  const price = (amount: number | null): string =>
    amount === null
      ? ''
      : `: ${t.money(Math.abs(amount), currency)} ${amount < 0 ? 'credit' : 'to pay'} if changed now`;
  return (
    <PreviewForm
      title="Change plan"
      path={`/admin/terms/${term.id}/plan`}
      submit="Preview the new plan"
    >
      <Field
        name="plan"
        label="New plan"
        options={others.map(({ plan, amount }) => [plan.code, plan.name + price(amount)] as const)}
        hint={
          others.some(({ unused }) => unused !== null) &&
          'A plan of another length starts a new term. The unused part of what was paid is set against its price.'
        }
      />
      <Fields>
        <Field
          name="when"
          label="When"
          options={[
            ['', 'Up now, down at renewal'],
            ['now', 'Now'],
            ['at-renewal', 'At the next renewal'],
          ]}
        />
        {!term.billedUntil && (
          <>
            <Field
              name="amount"
              label="Amount received"
              type="money"
              hint="Blank: the price of the change."
            />
            <MethodField />
            <Field name="reference" label="Reference" />
            <Why />
          </>
        )}
      </Fields>
    </PreviewForm>
  );
}

export function Restore({ term }: { term: StoredTerm }): VNode {
  return (
    <PreviewForm
      title={isVoid(term) ? 'Restore the term' : 'Undo the cancellation'}
      path={`/admin/terms/${term.id}/restore`}
      submit="Preview the restoring"
    >
      <Why />
    </PreviewForm>
  );
}

function Cancel({
  term,
  payments,
  subscription,
}: Pick<TermFormsProps, 'term' | 'payments' | 'subscription'>): VNode {
  const path = `/admin/terms/${term.id}`;
  return (
    <Fold title="Cancel" action={`${path}/cancel/preview`}>
      <PaymentStays term={term} payments={payments} />
      <Form action={`${path}/cancel/preview`} submit="Preview the cancellation" look="danger">
        <Fields>
          <Field
            name="when"
            label="When"
            options={[
              ...(term.endsAt ? [['at-end', 'At the end: keep the paid time'] as const] : []),
              ['now', 'Now: access ends at once'],
            ]}
            hint="Neither refunds any money."
          />
          <Why />
        </Fields>
      </Form>
      {subscription?.running && (subscription.mayBill || !term.followed) && (
        <Button
          action={`${path}/auto-renewal`}
          hidden={{ on: subscription.mayBill ? undefined : 'yes' }}
        >
          {subscription.mayBill ? 'Only turn auto-renewal off' : 'Turn auto-renewal back on'}
        </Button>
      )}
    </Fold>
  );
}
