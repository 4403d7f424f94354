import type { VNode } from 'preact';
import { z } from 'zod';
import { aboutCorrection } from '../../api/http/about.js';
import type { Values } from '../../api/http/guard.js';
import { count, idParams, paymentMethod, reason } from '../../api/http/inputs.js';
import { startRefund } from '../../billing/refund.js';
import { dayOf } from '../../domain/calendar.js';
import { amount, code, line, parseInput } from '../../domain/fields.js';
import { translatorForStaff } from '../../domain/languages/translator.js';
import { FLAGS, type Flag } from '../../domain/payments/flags.js';
import { asLabel } from '../../domain/words.js';
import {
  correctPayment,
  type PaymentCorrection,
} from '../../ledger/corrections/correct-payment.js';
import { restorePayment } from '../../ledger/corrections/restore-payment.js';
import { voidPayment } from '../../ledger/corrections/void-payment.js';
import { findPayment } from '../../ledger/payments/list-payments.js';
import type { Reading, Work } from '../../ledger/records/ledger.js';
import { asEnteredOf, type Payment } from '../../ledger/records/payment.js';
import { namesOf } from '../../ledger/reports/names.js';
import { money, ticked } from '../frame/inputs.js';
import type { Page } from '../frame/page.js';
import { Note, Table } from '../parts/blocks.js';
import { howPaid, named, paidFor } from '../parts/values.js';
import { memberNamedIn } from './find-by-typing.js';
import { paymentPage } from './payment.js';
import { previewed, type Proposing } from './previewed.js';
import { dayOfPayment } from './read-sale.js';

const correction = z.object({ reason, notify: ticked });

interface PaymentForm<Body> {
  question: string;
  submit: string;
  done: string;
  read: (typed: Values, reading: Reading, payment: Payment) => Body | Promise<Body>;
  start: (id: string, body: Body, visit: Proposing) => Work<Payment> | Promise<Work<Payment>>;
}

function onPayment<Body extends PaymentCorrection>(name: string, form: PaymentForm<Body>): Page[] {
  return previewed<{ id: string }, Body, Payment>(
    {
      path: `/admin/payments/:id/${name}`,
      scope: 'payments:write',
      params: idParams,
      body: async (typed, reading, { id }) =>
        form.read(typed, reading, await findPayment(reading, id)),
      about: aboutCorrection,
      on: paymentPage,
    },
    async (visit) => {
      const { reading, params, body } = visit;
      const before = await findPayment(reading, params.id);
      return {
        question: form.question,
        submit: form.submit,
        work: await form.start(before.id, body, visit),
        explain: (after) => paymentChanges(reading, before, after),
        done: () => form.done,
      };
    },
  );
}

async function paymentChanges(reading: Reading, before: Payment, after: Payment): Promise<VNode> {
  const { config } = reading;
  const names = await namesOf(reading, [before.memberId, after.memberId]);
  const t = translatorForStaff(config.organisation);
  const sum = (value: bigint): string => t.money(value, before.currency);
  const factsOf = (payment: Payment): Record<string, string | null | undefined> => ({
    Member: names.get(payment.memberId),
    For: paidFor(config, payment),
    Chapter: named(config.chapters, payment.chapterCode),
    Amount: sum(payment.amount),
    'Paid on': t.shortDay(dayOf(payment.paidAt, config.organisation.timeZone)),
    Method: howPaid(payment),
    Reference: payment.reference,
    Status: asLabel(payment.status),
    Refunded: sum(payment.refunded),
    'In the revenue': sum(payment.status === 'void' ? 0n : payment.amount - payment.refunded),
  });
  const { price } = asEnteredOf(after);
  const [old, next] = [factsOf(before), factsOf(after)];
  return (
    <>
      <h2>
        {old.Amount} for {old.Member}, paid on {old['Paid on']}
      </h2>
      <Table
        rows={Object.keys(old).filter((label) => old[label] !== next[label])}
        empty="The payment stays as it is."
        columns={{
          Payment: (label) => label,
          'As it is': (label) => old[label] || 'None',
          'After saving': (label) => <strong>{next[label] || 'None'}</strong>,
        }}
      />
      {after.amount !== before.amount &&
        price !== undefined &&
        price !== Number(after.amount + after.creditUsed) && (
          <Note tone="warn">The price was {sum(BigInt(price))}. Check the amount.</Note>
        )}
      {before.source === 'stripe' ? (
        <Note tone="warn">
          Stripe sends {sum(after.refunded - before.refunded)} back to the payer. This cannot be
          undone.
        </Note>
      ) : (
        after.flag && <Note tone="warn">{FLAGS[after.flag as Flag]}</Note>
      )}
    </>
  );
}

export const paymentActions: Page[] = [
  ...onPayment('correct', {
    question: 'Correct this payment?',
    submit: 'Save the correction',
    done: 'The payment was corrected.',
    read: (typed, reading, { currency }) =>
      parseInput(
        correction.extend({
          amount: money(currency),
          paidAt: dayOfPayment(reading),
          method: paymentMethod.nullable().default(null),
          reference: line(200).nullable().default(null),
        }),
        typed,
      ),
    start: (id, body) => (change) => correctPayment(change, id, body),
  }),

  ...onPayment('move', {
    question: 'Move this payment?',
    submit: 'Move the payment',
    done: 'The payment was moved.',
    read: async (typed, reading, { currency }) => ({
      ...parseInput(
        correction.extend({
          plan: code.optional(),
          chapter: code.optional(),
          amount: money(currency).optional(),
        }),
        typed,
      ),
      member: typed.member && (await memberNamedIn(reading, typed, 'member')).id,
    }),
    start: (id, body) => (change) => correctPayment(change, id, body),
  }),

  ...onPayment('void', {
    question: 'Void this payment?',
    submit: 'Void the payment',
    done: 'The payment was voided. You can undo this.',
    read: (typed) => parseInput(correction, typed),
    start: (id, body) => (change) => voidPayment(change, id, body),
  }),

  ...onPayment('restore', {
    question: 'Restore this payment?',
    submit: 'Restore the payment',
    done: 'The payment was restored.',
    read: (typed) => parseInput(correction.extend({ refunds: ticked }), typed),
    start: (id, body) => (change) => restorePayment(change, id, body),
  }),

  ...onPayment('refund', {
    question: 'Refund this payment?',
    submit: 'Refund the payment',
    done: 'The refund is on record.',
    read: (typed, _reading, { currency }) =>
      parseInput(
        correction.extend({
          amount: money(currency).pipe(amount.min(1, 'must be more than nothing')).optional(),
          refunded: count(0, Number.MAX_SAFE_INTEGER),
        }),
        typed,
      ),
    start: (id, body, { services, dryRun }) => startRefund(services, id, { ...body, dryRun }),
  }),
];
