import { stripe } from '@better-auth/stripe';
import { betterAuth } from 'better-auth';
import { getMigrations } from 'better-auth/db/migration';
import { toNodeHandler } from 'better-auth/node';
import express from 'express';
import pg from 'pg';
import Stripe from 'stripe';
import { WEBHOOK_SECRET } from '../rig/events.js';
import { listen } from './listen.js';

const { DATABASE_URL, PORT: port, MEMBERS, SECRET } = process.env;
const pool = new pg.Pool({ connectionString: DATABASE_URL, max: 20 });
const options = {
  database: pool,
  baseURL: `http://127.0.0.1:${port}`,
  secret: SECRET,
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
  plugins: [
    stripe({
      // It should call nobody. If it does, it reaches only itself.
      stripeClient: new Stripe('sk_test_bench', { host: '127.0.0.1', port, protocol: 'http' }),
      stripeWebhookSecret: WEBHOOK_SECRET,
      subscription: { enabled: true, plans: [{ name: 'annual', priceId: 'price_yearly' }] },
    }),
  ],
};
await (await getMigrations(options)).runMigrations();

const each = `FROM generate_series(1, ${Number(MEMBERS)}) n`;
await pool.query(`
  INSERT INTO "user" (id, name, email, "emailVerified", "createdAt", "updatedAt")
  SELECT 'user' || n, 'Sample Member', 'member' || n || '@example.org', true, now(), now() ${each};
  INSERT INTO session (id, token, "userId", "expiresAt", "createdAt", "updatedAt")
  SELECT 'session' || n, 'token' || n, 'user' || n, now() + interval '7 days', now(), now() ${each};
  INSERT INTO subscription (id, plan, "referenceId", status, "periodStart", "periodEnd")
  SELECT 'sub' || n, 'annual', 'user' || n, 'active', now(), now() + interval '1 year' ${each};
  CREATE INDEX ON subscription ("referenceId");
  CREATE INDEX ON subscription ("stripeSubscriptionId");
  CREATE INDEX ON subscription ("stripeCustomerId")`);
await pool.query('VACUUM ANALYZE');

listen(
  express()
    .disable('etag')
    .all('/api/auth/*rest', toNodeHandler(betterAuth(options))),
);
