import { Refusal } from '../../domain/refusal.js';
import { ask, type StripeAccount } from './client.js';

export async function createRefund(
  { sdk }: StripeAccount,
  { paymentIntentId, amount }: { paymentIntentId: string; amount: number },
  idempotencyKey: string,
): Promise<{ id: string; amount: number; at: Date }> {
  const refund = await ask(
    sdk.refunds.create({ payment_intent: paymentIntentId, amount }, { idempotencyKey }),
  );
  if (refund.status === 'failed' || refund.status === 'canceled')
    throw new Refusal(
      'against-rules',
      'stripe_refused',
      `Stripe could not make the refund (${refund.failure_reason ?? refund.status}).`,
    );
  return { id: refund.id, amount: refund.amount, at: new Date(refund.created * 1000) };
}
