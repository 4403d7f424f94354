// One payment, with the corrections that apply to it.
import type { VNode } from 'preact';
import { idParams } from '../../api/http/inputs.js';
import { dayOf } from '../../domain/calendar.js';
import { FLAGS, type Flag } from '../../domain/payments/flags.js';
import { amountAsText } from '../../domain/words.js';
import { listPaymentAudit } from '../../ledger/audit/payment-audit.js';
import { findPayment, type PaymentWithTerm } from '../../ledger/payments/list-payments.js';
import { isCollected, stands } from '../../ledger/records/payment.js';
import { namesOf } from '../../ledger/reports/names.js';
import { may, mayEverywhere, usePage } from '../frame/context.js';
import { page } from '../frame/page.js';
import { Card, Facts, Note } from '../parts/blocks.js';
import { choices, Field, Fields, Tick } from '../parts/form.js';
import { historyCard, LATEST_ENTRIES } from '../parts/history.js';
import { Console } from '../parts/layouts.js';
import { TermsTable } from '../parts/tables.js';
import { howPaid, MemberLink, Money, named, OnDay, paidFor, State, When } from '../parts/values.js';
import { PreviewForm, Why } from './previewed.js';
import { ChapterField, MethodField, WHO } from './sale-fields.js';

export const paymentPage = page(
  {
    path: '/admin/payments/:id',
    scope: 'payments:read',
    params: idParams,
    about: ({ params }) => ({ payment: params.id }),
  },
  async ({ t, reading, params, caller }) => {
    const { config } = reading;
    const payment = await findPayment(reading, params.id);
    const { memberId, payerId, currency, term, status } = payment;
    const names = await namesOf(reading, [memberId, payerId]);
    const sum = (amount: bigint): VNode | false =>
      amount > 0 && <Money amount={amount} currency={currency} />;
    const isElsewhere = payment.termId && !term;
    return (
      <Console
        title={`Payment of ${t.money(payment.amount, currency)}`}
        lead={
          <>
            <MemberLink id={memberId} names={names} /> · <OnDay day={payment.paidAt} /> ·{' '}
            <State of={status} />
          </>
        }
        actions={
          (isCollected(payment) || status === 'void') && (
            <a class="button plain" href={`/admin/payments/${payment.id}/receipt`}>
              Receipt {payment.number}
            </a>
          )
        }
      >
        {status === 'void' && (
          <Note tone="info">This payment is void. It is not in the revenue, and buys nothing.</Note>
        )}
        {payment.flag && <Note tone="warn">{FLAGS[payment.flag as Flag]}</Note>}
        <Card>
          <Facts
            of={{
              For: paidFor(config, payment),
              Chapter: named(config.chapters, (term ?? payment).chapterCode),
              Method: howPaid(payment),
              Reference: payment.reference,
              'Paid by': payerId !== memberId && <MemberLink id={payerId} names={names} />,
              'Credit used': sum(payment.creditUsed),
              Refunded: sum(payment.refunded),
              Recorded: <When at={payment.createdAt} />,
              'Bank statement': payment.lineId && mayEverywhere(caller, 'payments:read') && (
                <a href={`/admin/statements?line=${payment.lineId}`}>Its line</a>
              ),
              'In Stripe': payment.stripePaymentIntentId,
            }}
          />
          {may(caller, 'payments:write') && !isElsewhere && (
            <div class="tools">
              <Corrections payment={payment} />
            </div>
          )}
        </Card>
        <Card title="Its term">
          <TermsTable
            rows={term ? [term] : []}
            base="/admin"
            empty={isElsewhere ? 'Its term is in another chapter.' : 'It bought no term.'}
          />
        </Card>
        {await historyCard(reading, await listPaymentAudit(reading, payment, LATEST_ENTRIES))}
      </Console>
    );
  },
);

function WhyAndTell(): VNode {
  return (
    <>
      <Why />
      <Tick name="notify" label="Tell the member" hint="Otherwise nobody is written to." />
    </>
  );
}

function Corrections({ payment }: { payment: PaymentWithTerm }): VNode {
  const { t, config } = usePage();
  const { currency, status, refunded, term } = payment;
  const path = `/admin/payments/${payment.id}`;
  const isOffline = payment.source === 'offline';
  const isEditable = isOffline && status !== 'void';
  const left = Number(payment.amount - refunded);
  const plans = config.plans.filter(({ code, archived }) => !archived || code === payment.planCode);
  return (
    <>
      {isEditable && (
        <PreviewForm
          title="Correct the amount, day, method or reference"
          path={`${path}/correct`}
          submit="Preview the correction"
        >
          <Fields>
            <Field
              name="amount"
              label={`Amount received (${currency.toUpperCase()})`}
              type="money"
              value={amountAsText(Number(payment.amount), currency)}
              required
            />
            <Field
              name="paidAt"
              label="Paid on"
              type="date"
              value={dayOf(payment.paidAt, config.organisation.timeZone)}
              required
            />
            <MethodField value={payment.method} />
            <Field name="reference" label="Reference" value={payment.reference} />
          </Fields>
          <WhyAndTell />
        </PreviewForm>
      )}
      {isOffline && stands(payment) && payment.purpose === 'term' && !term?.replaces.length && (
        <PreviewForm
          title="Move to another member or plan"
          path={`${path}/move`}
          submit="Preview the move"
        >
          <Fields>
            <Field name="member" label="Member" hint={`${WHO} Blank: the same member.`} />
            <Field name="plan" label="Plan" value={payment.planCode} options={choices(plans)} />
            <ChapterField value={(term ?? payment).chapterCode} />
            {payment.creditUsed > 0 && (
              <Field
                name="amount"
                label="Amount received"
                type="money"
                hint="It used credit, which stays with this member."
              />
            )}
          </Fields>
          <WhyAndTell />
        </PreviewForm>
      )}
      {isEditable && (
        <PreviewForm
          title="Void: a double entry or a bounced cheque"
          path={`${path}/void`}
          submit="Preview the voiding"
        >
          <p>For money that the club never had. You can undo this.</p>
          <WhyAndTell />
        </PreviewForm>
      )}
      {(status === 'paid' || status === 'partly-refunded') && left > 0 && (
        <PreviewForm
          title={isOffline ? 'Record a refund' : 'Refund through Stripe'}
          path={`${path}/refund`}
          submit="Preview the refund"
          hidden={{ refunded: String(refunded) }}
        >
          <p>
            {isOffline
              ? 'For money that you have given back yourself.'
              : 'Stripe has the record of this payment, so it can be refunded but not changed.'}
          </p>
          <Field
            name="amount"
            label={`Amount to refund (${currency.toUpperCase()})`}
            type="money"
            hint={`Blank: all ${t.money(left, currency)}, which takes back what it bought. A part leaves the term as it is.`}
          />
          <WhyAndTell />
        </PreviewForm>
      )}
      {isOffline && (status === 'void' || refunded > 0) && (
        <PreviewForm
          title={status === 'void' ? 'Restore the payment' : 'Undo the refund'}
          path={`${path}/restore`}
          submit="Preview the restoring"
          hidden={{ refunds: status === 'void' ? undefined : 'yes' }}
        >
          <WhyAndTell />
        </PreviewForm>
      )}
    </>
  );
}
