import { z } from 'zod';
import { verifyMailReport } from '../../gateways/resend/verify.js';
import { verifyEvent } from '../../gateways/stripe/verify.js';
import { recordReport } from '../../ledger/messages/record-report.js';
import { storeEvent } from '../../ledger/records/inbox.js';
import { bytesOf } from '../http/mount.js';
import { HttpError } from '../http/problem.js';
import { route, type Route } from '../http/route.js';

// Open, because the signature is the key.
const webhook = {
  method: 'post',
  open: true,
  rawBody: { limit: 1_000_000, types: { 'application/json': z.looseObject({ type: z.string() }) } },
  result: z.object({ received: z.literal(true) }),
} as const;

const RECEIVED = { received: true } as const;

export const webhookRoutes: Route[] = [
  route(
    { ...webhook, path: '/webhooks/stripe', summary: 'Store a signed Stripe event' },
    async ({ request, services }) => {
      const secrets = services.stripeWebhookSecrets;
      if (secrets.length === 0) throw notSetUp('STRIPE_WEBHOOK_SECRET');
      const signature = request.get('stripe-signature') ?? '';
      await storeEvent(services.ledger, verifyEvent(bytesOf(request), signature, secrets));
      return RECEIVED;
    },
  ),

  route(
    { ...webhook, path: '/webhooks/resend', summary: 'Record a bounce or a complaint' },
    async ({ request, services }) => {
      const secret = services.resendWebhookSecret;
      if (!secret) throw notSetUp('RESEND_WEBHOOK_SECRET');
      const report = verifyMailReport(bytesOf(request), (name) => request.get(name) ?? '', secret);
      if (report) await services.ledger.write('resend', (change) => recordReport(change, report));
      return RECEIVED;
    },
  ),
];

function notSetUp(setting: string): HttpError {
  return new HttpError(400, 'webhooks_not_set_up', `Set ${setting} to accept these events.`);
}
