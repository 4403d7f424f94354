import { z } from 'zod';
import { line } from '../../domain/fields.js';
import { dismissConcern, listConcerns, retryConcern } from '../../ledger/stripe/attention.js';
import { EVENT_STATES, type EventState } from '../../ledger/stripe/inbox.js';
import { listEvents } from '../../ledger/stripe/list-events.js';
import { idParams, paging, reason } from '../http/inputs.js';
import { readRoute, writeRoute, type Route } from '../http/route.js';
import { instantView, pageSchema, pageView } from '../views/page.js';

const concern = z.object({
  id: z.string().meta({ description: "A Stripe event's id, or a payment's" }),
  kind: z.enum(['event', 'payment']),
  code: z.string(),
  reason: z.string(),
  at: instantView,
  member: z.uuid().nullable(),
  canRetry: z.boolean(),
});

const event = z.object({
  id: z.string(),
  type: z.string(),
  state: z.enum(EVENT_STATES),
  reason: z.string().nullable(),
  subject: z.string().nullable(),
  receivedAt: instantView,
});

const onConcern = {
  method: 'post',
  params: idParams,
  result: z.object({ id: z.string() }),
} as const;

export const attentionRoutes: Route[] = [
  readRoute(
    {
      method: 'get',
      path: '/api/v1/attention',
      summary: 'Events that could not be applied, and flagged payments',
      scope: 'payments:read',
      query: z.strictObject({ limit: paging.limit, cursor: paging.cursor }),
      result: pageSchema(concern),
    },
    async (reading, { query }) =>
      pageView(
        await listConcerns(reading, query),
        ({ id, kind, code, reason, at, member, canRetry }) => ({
          id,
          kind,
          code,
          reason,
          at: at.toISOString(),
          member,
          canRetry,
        }),
      ),
  ),

  writeRoute(
    {
      ...onConcern,
      path: '/api/v1/attention/:id/retry',
      summary: 'Try an event or a payment again',
      scope: 'payments:write',
    },
    async (change, { params }) => {
      await retryConcern(change, params.id);
      return params;
    },
  ),

  writeRoute(
    {
      ...onConcern,
      path: '/api/v1/attention/:id/dismiss',
      summary: 'Take something off the list',
      scope: 'payments:write',
      body: z.strictObject({ reason }),
    },
    async (change, { params, body }) => {
      await dismissConcern(change, params.id, body.reason);
      return params;
    },
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/stripe-events',
      summary: 'The inbox, and what became of each event',
      scope: 'payments:read',
      query: z.strictObject({
        state: z.enum(EVENT_STATES).optional(),
        subject: line(255)
          .optional()
          .meta({ description: "A PaymentIntent's or subscription's id" }),
        ...paging,
      }),
      result: pageSchema(event),
    },
    async (reading, { query }) =>
      pageView(
        await listEvents(reading, query, query),
        ({ id, type, state, reason, subject, receivedAt }) => ({
          id,
          type,
          state: state as EventState,
          reason,
          subject,
          receivedAt: receivedAt.toISOString(),
        }),
      ),
  ),
];
