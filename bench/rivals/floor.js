// Express and one prepared statement. It checks the signature, as any receiver must, but no key.
// It stores events uncompressed, as Tenure does on the embedded server, which has no lz4.
import express from 'express';
import pg from 'pg';
import Stripe from 'stripe';
import { WEBHOOK_SECRET } from '../rig/events.js';
import { listen } from './listen.js';

const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: 20 });
await pool.query(
  'CREATE TABLE IF NOT EXISTS event (id text PRIMARY KEY, type text NOT NULL, body text STORAGE EXTERNAL NOT NULL)',
);
const app = express().disable('etag');

app.get('/api/v1/members/:id/access', async (request, response) => {
  const { rows } = await pool.query({
    name: 'access',
    text: `SELECT access_ends_at AS until FROM term
           WHERE member_id = $1 AND starts_at <= now() AND access_ends_at > now()`,
    values: [request.params.id],
  });
  response.json({ active: rows.length > 0, until: rows[0]?.until });
});

app.post('/webhooks/stripe', express.raw({ type: () => true }), async (request, response) => {
  const body = request.body.toString();
  const event = Stripe.webhooks.constructEvent(
    body,
    request.get('stripe-signature'),
    WEBHOOK_SECRET,
  );
  await pool.query({
    name: 'store',
    text: 'INSERT INTO event VALUES ($1, $2, $3) ON CONFLICT DO NOTHING',
    values: [event.id, event.type, body],
  });
  response.json({ received: true });
});

listen(app);
