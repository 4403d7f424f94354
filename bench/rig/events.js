// Signed Stripe events, each one new.
import { createHmac } from 'node:crypto';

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

export function checkoutCompleted(intent) {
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
    metadata: { tenure_plan: 'annual' },
  });
}
