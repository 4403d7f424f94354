import { proxyActivities } from '@temporalio/workflow';
import type { StripeActivities } from '../activities/stripe.js';
import { LEDGER_WORK, LONG_WORK } from './scheduling/retries.js';

const { applyStripeEvent } = proxyActivities<StripeActivities>(LEDGER_WORK);

/** For a request to Stripe, or an event that its first try did not settle. It holds up no other. */
export async function stripeEvent(eventId: string): Promise<void> {
  await applyStripeEvent(eventId);
}

const { syncStripe } = proxyActivities<StripeActivities>({
  ...LONG_WORK,
  startToCloseTimeout: '1 hour',
  // Enough to outlive a worker. After that, the next scheduled run is the retry.
  retry: { maximumAttempts: 3 },
});

/** Finds the events that no webhook brought. Gives how many there were. */
export function stripeSync(): Promise<number> {
  return syncStripe();
}
