// Signed Stripe events, each one new.
import { createHmac, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { until } from './figures.js';

export const WEBHOOK_SECRET = 'whsec_bench';
const EVENT_BYTES = 5000;
let sent = 0;

function signed(type, object) {
  const created = Math.floor(Date.now() / 1000);
  const event = { id: `evt_${(sent += 1)}`, object: 'event', api_version: '2026-12-16.endive' };
  // Stripe indents its events.
  const body = JSON.stringify(
    { ...event, created, livemode: false, type, data: { object } },
    null,
    2,
  );
  const signature = createHmac('sha256', WEBHOOK_SECRET).update(`${created}.${body}`).digest('hex');
  return {
    method: 'POST',
    path: '/webhooks/stripe',
    headers: {
      'content-type': 'application/json',
      'stripe-signature': `t=${created},v1=${signature}`,
    },
    body,
  };
}

// Stands for the many fields of a real subscription that no contender reads.
const metadata = {};
for (let field = 0; JSON.stringify(metadata, null, 8).length < EVENT_BYTES - 1100; field += 1)
  metadata[`field_${field}`] = createHmac('md5', 'x').update(`${field}`).digest('hex').slice(0, 12);

export function subscriptionUpdated() {
  const [id, now] = [`sub_${sent}`, Math.floor(Date.now() / 1000)];
  const item = {
    id: `si_${sent}`,
    object: 'subscription_item',
    subscription: id,
    created: now,
    quantity: 1,
    current_period_start: now,
    current_period_end: now + 365 * 86_400,
    price: { id: 'price_yearly', object: 'price', unit_amount: 12000 },
  };
  return signed('customer.subscription.updated', {
    id,
    object: 'subscription',
    created: now,
    customer: `cus_${sent}`,
    status: 'active',
    cancel_at_period_end: false,
    items: { object: 'list', has_more: false, data: [item] },
    metadata,
  });
}

export function checkoutCompleted(intent, metadata = { tenure_plan: 'annual' }) {
  return signed('checkout.session.completed', {
    id: `cs_${intent}`,
    object: 'checkout.session',
    mode: 'payment',
    status: 'complete',
    payment_status: 'paid',
    payment_intent: intent,
    amount_total: 12000,
    currency: 'usd',
    customer: null,
    customer_details: { email: `${intent}@example.org`, name: 'Sample Payer' },
    metadata,
  });
}

/** What an account that also runs a shop sends. Of each four, Tenure has to read two. */
export function notOurs(number) {
  const intent = `pi_shop_${number}`;
  const money = { id: intent, amount: 1500, currency: 'usd', metadata };
  return [
    () => signed('payment_intent.created', { ...money, object: 'payment_intent' }),
    () => signed('charge.succeeded', { ...money, object: 'charge', payment_intent: intent }),
    () => checkoutCompleted(intent, { order: `${number}` }),
    subscriptionUpdated,
  ][number % 4]();
}

// Not `fetch`, which would take a good share of the cores that are being measured.
export async function deliver(url, { path, body, ...options }) {
  const [answer] = await once(request(url + path, options).end(body), 'response');
  const said = await text(answer);
  if (answer.statusCode !== 200) throw new Error(`An event was refused: ${said}`);
}

/** From its webhook until it has a term. */
export async function pay(tenure) {
  const intent = `pi_${randomUUID()}`;
  await deliver(tenure.url, checkoutCompleted(intent));
  const term = 'payment WHERE key = $1 AND term_id IS NOT NULL';
  await until('the payment has a term', 120, () => tenure.count(term, [intent]), 5);
}
