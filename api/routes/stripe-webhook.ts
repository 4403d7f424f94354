import { z } from 'zod';
import { verifyEvent } from '../../gateways/stripe/verify.js';
import { storeEvent } from '../../ledger/stripe/inbox.js';
import { bytesOf } from '../http/mount.js';
import { HttpError } from '../http/problem.js';
import { route, type Route } from '../http/route.js';

export const stripeWebhookRoutes: Route[] = [
  route(
    {
      method: 'post',
      path: '/webhooks/stripe',
      summary: 'Store a signed Stripe event',
      open: true,
      rawBody: {
        limit: 1_000_000,
        types: { 'application/json': z.looseObject({ id: z.string(), type: z.string() }) },
      },
      result: z.object({ received: z.literal(true) }),
    },
    async ({ request, services: { ledger, stripeWebhookSecrets } }) => {
      if (stripeWebhookSecrets.length === 0) {
        throw new HttpError(
          400,
          'webhooks_not_set_up',
          'Set STRIPE_WEBHOOK_SECRET to accept Stripe events.',
        );
      }
      const signature = request.get('stripe-signature') ?? '';
      await storeEvent(ledger, verifyEvent(bytesOf(request), signature, stripeWebhookSecrets));
      return { received: true as const };
    },
  ),
];
