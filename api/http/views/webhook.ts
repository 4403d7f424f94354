import { z } from 'zod';
import { DELIVERY_STATES } from '../../../domain/webhooks/events.js';
import type { Delivery } from '../../../ledger/webhooks/deliveries.js';
import type { Endpoint } from '../../../ledger/webhooks/endpoints.js';
import { instantView } from './list.js';

export const endpointSchema = z
  .object({
    id: z.uuid(),
    url: z.string(),
    description: z.string().nullable(),
    events: z.array(z.string()),
    enabled: z.boolean(),
    createdAt: instantView,
  })
  .meta({ id: 'WebhookEndpoint' });

export function endpointView({
  id,
  url,
  description,
  events,
  enabled,
  createdAt,
}: Endpoint): z.input<typeof endpointSchema> {
  return { id, url, description, events, enabled, createdAt: createdAt.toISOString() };
}

export const deliverySchema = z
  .object({
    id: z.uuid().meta({ description: 'Sent as `webhook-id`' }),
    endpoint: z.uuid(),
    type: z.string(),
    state: z.enum(DELIVERY_STATES),
    attempts: z.array(
      z.object({ at: instantView, status: z.int().nullable(), error: z.string().nullable() }),
    ),
    createdAt: instantView,
  })
  .meta({ id: 'WebhookDelivery' });

export function deliveryView({
  id,
  endpointId,
  type,
  state,
  attempts,
  createdAt,
}: Delivery): z.input<typeof deliverySchema> {
  return { id, endpoint: endpointId, type, state, attempts, createdAt: createdAt.toISOString() };
}
