// Putting mistakes right. Each takes `?dryRun=true`, and mails nobody unless `notify` is set.
import { z } from 'zod';
import { startRefund } from '../../billing/refund.js';
import type { Caller } from '../../domain/callers/permissions.js';
import { amount, code, line, moment } from '../../domain/fields.js';
import { correctPayment } from '../../ledger/corrections/correct-payment.js';
import { leave, undoLeaving } from '../../ledger/corrections/leave.js';
import { restorePayment } from '../../ledger/corrections/restore-payment.js';
import { transferMembership } from '../../ledger/corrections/transfer-membership.js';
import { undoPlanChange } from '../../ledger/corrections/undo-plan-change.js';
import { voidPayment } from '../../ledger/corrections/void-payment.js';
import { findPayment } from '../../ledger/payments/list-payments.js';
import { isAnswered } from '../../ledger/records/idempotency.js';
import type { Change } from '../../ledger/records/ledger.js';
import { LEAVING_REASONS } from '../../ledger/records/member.js';
import type { Payment } from '../../ledger/records/payment.js';
import { voidTerm } from '../../ledger/terms/void-term.js';
import { aboutCorrection, aboutTerm, aboutWholeMember, aboutWholePayment } from '../http/about.js';
import { idParams, memberName, memberParams, paymentMethod, reason } from '../http/inputs.js';
import { idempotencyKeyOf, route, stripeKeyOf, type Route } from '../http/route.js';
import {
  memberAnswer,
  memberSchema,
  membershipSchema,
  membershipView,
} from '../http/views/member.js';
import { paymentSchema, paymentView } from '../http/views/payment.js';
import { termSchema, termView } from '../http/views/term.js';
import { commitOrPreview, previewRoute, withPreview } from './preview-route.js';

const correction = z.strictObject({
  reason,
  notify: z.boolean().optional().meta({ description: 'Write to the member about it' }),
});
const onPayment = {
  method: 'post',
  scope: 'payments:write',
  params: idParams,
  about: aboutWholePayment,
  result: paymentSchema,
} as const;
const onLeaving = {
  path: '/api/v1/members/:member/leave',
  scope: 'members:write',
  // It cancels terms, or restores them.
  alsoNeeds: () => 'terms:write' as const,
  params: memberParams,
  about: aboutWholeMember,
  result: memberSchema,
} as const;
const refund = {
  ...onPayment,
  ...withPreview(paymentSchema),
  path: '/api/v1/payments/:id/refund',
  summary: 'Refund a payment: through Stripe, or on record for one made offline',
  body: correction.extend({
    amount: amount
      .refine((value) => value > 0, 'must be more than nothing')
      .optional()
      .meta({ description: 'By default all that is left' }),
  }),
} as const;

/** The payment as its own route would show it to the caller. */
async function shown(
  change: Change,
  viewer: Caller,
  { id }: Payment,
): Promise<z.input<typeof paymentSchema>> {
  return paymentView(await findPayment({ ...change, viewer }, id), change.now);
}

export const correctionRoutes: Route[] = [
  previewRoute(
    {
      ...onPayment,
      method: 'patch',
      path: '/api/v1/payments/:id',
      summary: 'Correct an offline payment. Its term becomes as if it had been entered rightly',
      about: aboutCorrection,
      body: correction.extend({
        amount: amount.optional(),
        paidAt: moment.optional(),
        method: paymentMethod.nullable().optional(),
        reference: line(200).nullable().optional(),
        member: memberName.optional(),
        plan: code.optional(),
        chapter: code.nullable().optional(),
      }),
    },
    async (change, { params, body, caller }) =>
      shown(change, caller, await correctPayment(change, params.id, body)),
  ),
  previewRoute(
    {
      ...onPayment,
      path: '/api/v1/payments/:id/void',
      summary: 'Void an offline payment, as if it had never been entered',
      body: correction,
    },
    async (change, { params, body, caller }) =>
      shown(change, caller, await voidPayment(change, params.id, body)),
  ),
  previewRoute(
    {
      ...onPayment,
      path: '/api/v1/payments/:id/restore',
      summary: 'Undo a void, or the refunds of an offline payment',
      body: correction.extend({
        refunds: z
          .boolean()
          .optional()
          .meta({ description: 'On a payment that is not void, take back its refunds' }),
      }),
    },
    async (change, { params, body, caller }) =>
      shown(change, caller, await restorePayment(change, params.id, body)),
  ),
  route(refund, async (call) => {
    const { params, query, body, services, caller, request } = call;
    // A retry must get its first answer, and not a second refund.
    const key = query.dryRun ? undefined : idempotencyKeyOf(request);
    const isRepeat = !!key && (await isAnswered(await services.ledger.read(), caller.actor, key));
    const record = isRepeat
      ? (change: Change) => findPayment(change, params.id)
      : await startRefund(services, params.id, { ...body, ...query, retryKey: stripeKeyOf(call) });
    return commitOrPreview(refund, call, async (change) =>
      shown(change, caller, await record(change)),
    );
  }),

  previewRoute(
    {
      method: 'post',
      path: '/api/v1/terms/:id/void',
      summary: 'Take back a term that was added by hand or imported',
      scope: 'terms:write',
      params: idParams,
      about: aboutTerm,
      body: z.strictObject({ reason }),
      result: termSchema,
    },
    async (change, { params, body }) =>
      termView(await voidTerm(change, params.id, body), change.now),
  ),
  previewRoute(
    {
      ...onPayment,
      path: '/api/v1/terms/:id/undo-plan-change',
      summary: "Take back a term's latest change of plan, with its payment and credit",
      about: aboutTerm,
      body: z.strictObject({ reason }),
      result: termSchema,
    },
    async (change, { params, body }) =>
      termView(await undoPlanChange(change, params.id, body), change.now),
  ),
  previewRoute(
    {
      method: 'post',
      path: '/api/v1/memberships/:id/transfer',
      summary: 'Pass a membership to another holder, with its terms and seats',
      scope: 'terms:write',
      params: idParams,
      about: ({ params, body }) => ({ membership: params.id, member: body.member }),
      body: z.strictObject({ member: memberName, reason }),
      result: membershipSchema,
    },
    async (change, { params, body }) =>
      membershipView(await transferMembership(change, params.id, body)),
  ),
  previewRoute(
    {
      ...onLeaving,
      method: 'post',
      summary: 'Record that a member has left, which stops their billing and mail',
      body: z.strictObject({
        reason: z.enum(LEAVING_REASONS),
        endAccess: z.boolean().optional().meta({ description: 'By default, unless they resigned' }),
        note: reason,
      }),
    },
    async (change, { params, body, caller }) =>
      memberAnswer(change, caller, await leave(change, params.member, body)),
  ),
  previewRoute(
    { ...onLeaving, method: 'delete', summary: 'Undo a leaving', body: z.strictObject({ reason }) },
    async (change, { params, body, caller }) =>
      memberAnswer(change, caller, await undoLeaving(change, params.member, body)),
  ),
];
