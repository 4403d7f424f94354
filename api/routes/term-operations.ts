import { z } from 'zod';
import { amount, code, line } from '../../domain/fields.js';
import { LEGACY_STATUSES } from '../../domain/terms/by-hand.js';
import { changePlan } from '../../ledger/payments/change-plan.js';
import { addTerm } from '../../ledger/terms/add-term.js';
import { cancelTerm } from '../../ledger/terms/cancel-term.js';
import { editTerm } from '../../ledger/terms/edit-term.js';
import { extendTerm } from '../../ledger/terms/extend-term.js';
import { restoreTerm } from '../../ledger/terms/restore-term.js';
import { aboutTerm } from '../http/about.js';
import {
  dates,
  idParams,
  memberName,
  notes,
  paymentMethod,
  quantity,
  reason,
  reference,
  seatChoice,
} from '../http/inputs.js';
import { writeRoute, type Route } from '../http/route.js';
import { termSchema, termView } from '../http/views/term.js';
import { previewRoute } from './preview-route.js';

const editable = {
  ...dates,
  chapter: code.nullable().optional(),
  notes: notes.nullable().optional(),
  reason,
};

const onTerm = { method: 'post', params: idParams, result: termSchema } as const;

export const termOperationRoutes: Route[] = [
  writeRoute(
    {
      method: 'post',
      path: '/api/v1/terms',
      summary: 'Add a term by hand',
      scope: 'terms:write',
      about: ({ body }) => ({ member: body.member, place: body }),
      body: z.strictObject({
        member: memberName,
        plan: code,
        source: line(64)
          .optional()
          .meta({ description: 'manual (the default), legacy, or any label' }),
        status: z.enum(LEGACY_STATUSES).optional().meta({ description: 'For a legacy term' }),
        quantity: quantity.optional(),
        seats: z.array(seatChoice).max(10).optional(),
        welcome: z.boolean().optional().meta({ description: 'Send the welcome message' }),
        ...editable,
      }),
      status: 201,
      result: termSchema,
    },
    async (change, { body }) => termView(await addTerm(change, body), change.now),
  ),

  previewRoute(
    {
      ...onTerm,
      method: 'patch',
      path: '/api/v1/terms/:id',
      summary: "Edit a term's dates, chapter or notes",
      scope: 'terms:write',
      about: ({ params, body }) => ({ term: params.id, place: { chapter: body.chapter } }),
      body: z.strictObject({
        ...editable,
        asSold: z
          .boolean()
          .optional()
          .meta({ description: 'First take off every edit of its dates and every extension' }),
        revision: z
          .int()
          .optional()
          .meta({ description: 'Refuse the edit if the term has changed since this revision' }),
      }),
    },
    async (change, { params, body }) =>
      termView(await editTerm(change, params.id, body), change.now),
  ),

  previewRoute(
    {
      ...onTerm,
      path: '/api/v1/terms/:id/extend',
      summary: 'Extend a term by whole months',
      scope: 'terms:write',
      about: aboutTerm,
      body: z.strictObject({ months: z.int().min(1).max(1200), reason }),
    },
    async (change, { params, body }) =>
      termView(await extendTerm(change, params.id, body), change.now),
  ),

  previewRoute(
    {
      ...onTerm,
      path: '/api/v1/terms/:id/cancel',
      summary: 'Cancel a term, now or at its end',
      scope: 'terms:write',
      about: aboutTerm,
      body: z.strictObject({ when: z.enum(['now', 'at-end']).default('now'), reason }),
    },
    async (change, { params, body }) =>
      termView(await cancelTerm(change, params.id, body), change.now),
  ),

  previewRoute(
    {
      ...onTerm,
      path: '/api/v1/terms/:id/restore',
      summary: 'Undo a cancellation, or the voiding of a term that was added by hand',
      scope: 'terms:write',
      about: aboutTerm,
      body: z.strictObject({ reason }),
    },
    async (change, { params, body }) =>
      termView(await restoreTerm(change, params.id, body), change.now),
  ),

  previewRoute(
    {
      ...onTerm,
      path: '/api/v1/terms/:id/change-plan',
      summary: 'Upgrade or downgrade a term',
      scope: 'payments:write',
      about: ({ params, body }) => ({ term: params.id, member: body.payer }),
      body: z.strictObject({
        plan: code,
        when: z
          .enum(['now', 'at-renewal'])
          .optional()
          .meta({ description: 'By default an upgrade applies now, and a downgrade at renewal' }),
        amount: amount
          .optional()
          .meta({ description: 'What was paid offline. By default the price of the change' }),
        method: paymentMethod.optional(),
        reference,
        payer: memberName.optional(),
        reason,
      }),
      result: z.object({ term: termSchema, paid: z.int(), credited: z.int() }),
    },
    async (change, { params, body }) => {
      const { term, paid, credited } = await changePlan(change, params.id, body);
      return { term: termView(term, change.now), paid, credited };
    },
  ),
];
