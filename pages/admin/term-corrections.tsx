// The changes to a term that are previewed before they are saved.
import { z } from 'zod';
import { aboutTerm } from '../../api/http/about.js';
import type { Guard } from '../../api/http/guard.js';
import { idParams, paymentMethod, reason, reference } from '../../api/http/inputs.js';
import { dayBefore, endOfDay } from '../../domain/calendar.js';
import { code, day, parseInput } from '../../domain/fields.js';
import { transferMembership } from '../../ledger/corrections/transfer-membership.js';
import { undoPlanChange } from '../../ledger/corrections/undo-plan-change.js';
import { listPayments } from '../../ledger/payments/list-payments.js';
import { findTerm, type StoredTerm } from '../../ledger/records/term.js';
import { cancelTerm } from '../../ledger/terms/cancel-term.js';
import { editTerm, type TermEdit } from '../../ledger/terms/edit-term.js';
import { restoreTerm } from '../../ledger/terms/restore-term.js';
import { voidTerm } from '../../ledger/terms/void-term.js';
import type { Page } from '../frame/page.js';
import { memberNamedIn } from './find-by-typing.js';
import { PaymentStays } from './payment-stays.js';
import { changeHere, changeInStripe } from './plan-change.js';
import { previewed, type Proposal, type Proposing } from './previewed.js';
import { revision, withAmount } from './term-actions.js';
import { termPage } from './term.js';

type Params = { id: string };

function onTerm<Body, Result>(
  name: string,
  guard: Guard<Params, object, Body> & { query?: never; previewPath?: string },
  propose: (
    visit: Proposing & { body: NoInfer<Body> },
    term: StoredTerm,
  ) => Proposal<Result> | Promise<Proposal<Result>>,
): Page[] {
  const path = `/admin/terms/:id/${name}`;
  return previewed<Params, Body, Result>(
    { path, params: idParams, about: aboutTerm, on: termPage, ...guard },
    async (visit) => propose(visit, await findTerm(visit.reading, visit.params.id)),
  );
}

const why = z.object({ reason });
const datesForm = why.extend({
  firstDay: day,
  lastDay: day.nullable().default(null),
  cutoffAt: day.optional(),
  revision,
});
const planForm = withAmount(
  why.extend({
    plan: code,
    when: z.enum(['now', 'at-renewal']).optional(),
    method: paymentMethod.optional(),
    reference,
  }),
);

function editOf(
  { cutoffAt: graceDay, ...edit }: z.output<typeof datesForm>,
  { cutoffAt, pins, timeZone }: StoredTerm,
): TermEdit {
  // A cutoff that was set to an instant stays there while its day is left alone.
  const unmoved = pins.cutoff && cutoffAt && dayBefore(cutoffAt, timeZone) === graceDay;
  return { ...edit, cutoffAt: unmoved ? cutoffAt : graceDay ? endOfDay(graceDay, timeZone) : null };
}

export const termCorrections: Page[] = [
  ...onTerm(
    'dates',
    { scope: 'terms:write', body: datesForm, previewPath: '/admin/terms/:id/preview' },
    ({ body }, term) => ({
      question: 'Change these dates?',
      submit: 'Save these dates',
      work: (change) => editTerm(change, term.id, editOf(body, term)),
      done: () => 'The dates were saved, and the timers moved.',
    }),
  ),

  ...onTerm(
    'as-sold',
    { scope: 'terms:write', body: why.extend({ revision }) },
    ({ body }, { id }) => ({
      question: 'Go back to the dates as sold?',
      submit: 'Save these dates',
      work: (change) => editTerm(change, id, { ...body, asSold: true }),
      done: () => 'Every edit and extension was taken off.',
    }),
  ),

  ...onTerm(
    'cancel',
    { scope: 'terms:write', body: why.extend({ when: z.enum(['now', 'at-end']) }) },
    ({ body, reading }, term) => ({
      question: 'Cancel this term?',
      submit: 'Cancel the term',
      work: (change) => cancelTerm(change, term.id, body),
      explain: async () => {
        const { data } = await listPayments(reading, { term: term.id }, { limit: 100 });
        return <PaymentStays term={term} payments={data} />;
      },
      done: () => 'The term was cancelled. You can undo this.',
    }),
  ),

  ...onTerm('restore', { scope: 'terms:write', body: why }, ({ body }, { id }) => ({
    question: 'Restore this term?',
    submit: 'Restore the term',
    work: (change) => restoreTerm(change, id, body),
    done: () => 'The term was restored.',
  })),

  ...onTerm('void', { scope: 'terms:write', body: why }, ({ body }, { id }) => ({
    question: 'Void this term?',
    submit: 'Void the term',
    work: (change) => voidTerm(change, id, body),
    done: () => 'The term was voided. You can undo this.',
  })),

  ...onTerm('plan', { scope: 'payments:write', body: planForm }, (visit, term) =>
    term.billedUntil ? changeInStripe(visit, term) : changeHere(visit, term),
  ),

  ...onTerm('undo-plan-change', { scope: 'payments:write', body: why }, ({ body }, { id }) => ({
    question: 'Undo the change of plan?',
    submit: 'Undo the change',
    work: (change) => undoPlanChange(change, id, body),
    explain: () => <p>Any payment for the change is voided, and any credit is taken back.</p>,
    done: (term: StoredTerm) => ({
      to: `/admin/terms/${term.id}`,
      notice: 'The change of plan was undone.',
    }),
  })),

  ...onTerm(
    'transfer',
    {
      scope: 'terms:write',
      body: async (typed, reading) => ({
        ...parseInput(why, typed),
        member: (await memberNamedIn(reading, typed, 'member')).id,
      }),
      about: ({ params, body }) => ({ term: params.id, member: body.member }),
    },
    ({ body }, { membershipId }) => ({
      question: 'Pass this membership on?',
      submit: 'Pass it on',
      work: (change) => transferMembership(change, membershipId, body),
      explain: () => <p>Its terms, payments and seats all go to the new holder.</p>,
      done: () => 'The membership has its new holder.',
    }),
  ),
];
