import { z } from 'zod';
import { line } from '../../domain/fields.js';
import { DELIVERY_STATES, EVENT_FAMILIES, EVENT_TYPES } from '../../domain/webhooks/events.js';
import {
  eventOf,
  findDelivery,
  listDeliveries,
  resendDelivery,
} from '../../ledger/webhooks/deliveries.js';
import {
  addEndpoint,
  editEndpoint,
  listEndpoints,
  removeEndpoint,
  replaceSecret,
} from '../../ledger/webhooks/endpoints.js';
import { endpointUrl, id, idParams, paging } from '../http/inputs.js';
import { readRoute, writeRoute, type Route } from '../http/route.js';
import { shownOnce } from '../http/views/caller.js';
import { listSchema, listView } from '../http/views/list.js';
import {
  deliverySchema,
  deliveryView,
  endpointSchema,
  endpointView,
} from '../http/views/webhook.js';

const details = z.strictObject({
  url: endpointUrl,
  description: line(200).nullable().optional(),
  events: z
    .array(z.enum([...EVENT_FAMILIES, ...EVENT_TYPES]))
    .min(1)
    .max(50)
    .optional(),
  enabled: z.boolean().optional(),
});

const scope = 'webhooks:manage';
const onAll = { scope, path: '/api/v1/webhook-endpoints' } as const;
const onOne = {
  scope,
  path: '/api/v1/webhook-endpoints/:id',
  params: idParams,
  result: endpointSchema,
} as const;
const withSecret = {
  method: 'post',
  secrets: ['secret'],
  result: z.object({ ...endpointSchema.shape, secret: shownOnce }),
} as const;

export const outgoingWebhookRoutes: Route[] = [
  writeRoute(
    {
      ...onAll,
      ...withSecret,
      summary: 'Send changes of terms, groups and seats to an address',
      body: details,
      status: 201,
    },
    async (change, { body, services }) => {
      const endpoint = await addEndpoint(change, body, services);
      return { ...endpointView(endpoint), secret: endpoint.secret };
    },
  ),

  readRoute(
    { ...onAll, method: 'get', summary: 'List endpoints', result: listSchema(endpointSchema) },
    async (reading) => ({
      data: (await listEndpoints(reading)).map(endpointView),
      nextCursor: null,
    }),
  ),

  writeRoute(
    {
      ...onOne,
      method: 'patch',
      summary: 'Edit an endpoint, or switch it off',
      body: details.partial(),
    },
    async (change, { params, body, services }) =>
      endpointView(await editEndpoint(change, params.id, body, services)),
  ),

  writeRoute(
    { ...onOne, method: 'delete', summary: 'Delete an endpoint and its log' },
    async (change, { params }) => endpointView(await removeEndpoint(change, params.id)),
  ),

  writeRoute(
    {
      ...onOne,
      ...withSecret,
      path: '/api/v1/webhook-endpoints/:id/secret',
      summary: 'Replace its signing secret',
    },
    async (change, { params }) => {
      const endpoint = await replaceSecret(change, params.id);
      return { ...endpointView(endpoint), secret: endpoint.secret };
    },
  ),

  readRoute(
    {
      scope,
      method: 'get',
      path: '/api/v1/webhook-deliveries',
      summary: 'The delivery log',
      query: z.strictObject({
        endpoint: id.optional(),
        state: z.enum(DELIVERY_STATES).optional(),
        type: line(64).optional(),
        ...paging,
      }),
      result: listSchema(deliverySchema),
    },
    async (reading, { query }) =>
      listView(await listDeliveries(reading, query, query), deliveryView),
  ),

  readRoute(
    {
      ...onOne,
      method: 'get',
      path: '/api/v1/webhook-deliveries/:id',
      summary: 'One delivery, with the event that it carries',
      result: z.object({ ...deliverySchema.shape, event: z.unknown() }),
    },
    async (reading, { params }) => {
      const delivery = await findDelivery(reading, params.id);
      return { ...deliveryView(delivery), event: await eventOf(reading, delivery) };
    },
  ),

  writeRoute(
    {
      ...onOne,
      method: 'post',
      path: '/api/v1/webhook-deliveries/:id/resend',
      summary: 'Send an event again',
      status: 202,
      result: deliverySchema,
    },
    async (change, { params }) => deliveryView(await resendDelivery(change, params.id)),
  ),
];
