import { createRequire } from 'node:module';
import express from 'express';
import Stripe from 'stripe';
import { WEBHOOK_SECRET } from '../rig/events.js';
import { listen } from './listen.js';

// Its ES module cannot find its own migrations.
const { StripeSync, runMigrations } = createRequire(import.meta.url)(
  '@supabase/stripe-sync-engine',
);
const { DATABASE_URL: databaseUrl, PORT: port } = process.env;

const sync = new StripeSync({
  poolConfig: { connectionString: databaseUrl, max: 20 },
  stripeSecretKey: 'sk_test_bench',
  stripeWebhookSecret: WEBHOOK_SECRET,
});
// It should call nobody. If it does, it reaches only itself.
sync.stripe = new Stripe('sk_test_bench', { host: '127.0.0.1', port, protocol: 'http' });
// Its migrations name this role.
await sync.postgresClient.query('CREATE ROLE postgres');
await runMigrations({ databaseUrl, schema: 'stripe', logger: { info() {}, error: console.error } });
// It ships without this index, and is several times slower for it.
await sync.postgresClient.query('CREATE INDEX ON stripe.subscription_items (subscription)');

const app = express().disable('etag');
app.post('/webhooks/stripe', express.raw({ type: () => true }), async (request, response) => {
  await sync.processWebhook(request.body, request.get('stripe-signature'));
  response.json({ received: true });
});
listen(app);
