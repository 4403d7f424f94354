import { activityInfo } from '@temporalio/activity';
import type { Dependencies } from './dependencies.js';
import { processEvent } from './stripe-event.js';
import { syncEvents } from './stripe-sync.js';

export interface StripeActivities {
  applyStripeEvent(eventId: string): Promise<void>;
  syncStripe(): Promise<number>;
}

export function stripeActivities(dependencies: Dependencies): StripeActivities {
  const { ledger, stripe } = dependencies;
  return {
    applyStripeEvent: (eventId) => processEvent(dependencies, eventId, activityInfo().attempt),
    // The schedule outlives the key that it was made for.
    syncStripe: () => (stripe ? syncEvents(ledger, stripe) : Promise.resolve(0)),
  };
}
