import { z } from 'zod';
import { line } from '../../domain/fields.js';
import {
  ATTENTION_KINDS,
  dismissAttentionItem,
  listAttention,
  retryAttentionItem,
} from '../../ledger/attention/attention.js';
import { EVENT_STATES, type EventState } from '../../ledger/records/inbox.js';
import { listEvents } from '../../ledger/stripe/list-events.js';
import { idParams, paging, reason } from '../http/inputs.js';
import { readRoute, writeRoute, type Route } from '../http/route.js';
import { instantView, listSchema, listView } from '../http/views/list.js';

const item = z.object({
  id: z.string().meta({ description: "A Stripe event's id, a payment's or a finding's" }),
  kind: z.enum(ATTENTION_KINDS),
  code: z.string(),
  reason: z.string(),
  at: instantView,
  member: z.uuid().nullable(),
  term: z.uuid().nullable(),
  payment: z.uuid().nullable(),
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

const onItem = {
  method: 'post',
  params: idParams,
  result: z.object({ id: z.string() }),
} as const;

export const attentionRoutes: Route[] = [
  readRoute(
    {
      method: 'get',
      path: '/api/v1/attention',
      summary:
        'Events that could not be applied, flagged payments, and findings of the books check',
      scope: 'payments:read',
      query: z.strictObject({ limit: paging.limit, cursor: paging.cursor }),
      result: listSchema(item),
    },
    async (reading, { query }) =>
      listView(
        await listAttention(reading, query),
        ({ id, kind, code, reason, at, member, term, payment, canRetry }) => ({
          id,
          kind,
          code,
          reason,
          at: at.toISOString(),
          member,
          term,
          payment,
          canRetry,
        }),
      ),
  ),

  writeRoute(
    {
      ...onItem,
      path: '/api/v1/attention/:id/retry',
      summary: 'Try an event or a payment again, or mend a finding',
      scope: 'payments:write',
    },
    async (change, { params }) => {
      await retryAttentionItem(change, params.id);
      return params;
    },
  ),

  writeRoute(
    {
      ...onItem,
      path: '/api/v1/attention/:id/dismiss',
      summary: 'Take something off the list',
      scope: 'payments:write',
      body: z.strictObject({ reason }),
    },
    async (change, { params, body }) => {
      await dismissAttentionItem(change, params.id, body.reason);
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
      result: listSchema(event),
    },
    async (reading, { query }) =>
      listView(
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
