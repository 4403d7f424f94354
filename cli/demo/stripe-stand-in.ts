import { randomBytes } from 'node:crypto';
import Stripe from 'stripe';

export interface Purchase {
  name: string;
  email: string;
  plan: string;
  amount: number;
}

/** Posts what Stripe would after a Checkout, signed as Stripe signs, and gives the status. */
export async function postPayment(
  webhook: { url: string; secret: string },
  { name, email, plan, amount }: Purchase,
): Promise<number> {
  const id = (prefix: string): string => `${prefix}_sample${randomBytes(8).toString('hex')}`;
  const payload = JSON.stringify({
    id: id('evt'),
    object: 'event',
    type: 'checkout.session.completed',
    created: Math.floor(Date.now() / 1000),
    livemode: false,
    data: {
      object: {
        id: id('cs'),
        object: 'checkout.session',
        mode: 'payment',
        payment_status: 'paid',
        payment_intent: id('pi'),
        amount_total: amount,
        currency: 'usd',
        customer_details: { name, email },
        metadata: { tenure_plan: plan },
      },
    },
  });
  const signature = Stripe.webhooks.generateTestHeaderString({ payload, secret: webhook.secret });
  const headers = { 'Content-Type': 'application/json', 'Stripe-Signature': signature };
  return (await fetch(webhook.url, { method: 'POST', headers, body: payload })).status;
}
