import type { BillingRequest } from '../../domain/stripe/subscription.js';
import { audit } from '../records/audit.js';
import { queueOwnEvent } from '../records/inbox.js';
import type { Change } from '../records/ledger.js';

/** Stripe is told after the commit, and until it has heard, so no network call is made under a lock. */
export async function requestOfStripe(
  change: Change,
  id: string,
  request: BillingRequest,
  { term, reason }: { term?: { id?: string; memberId: string }; reason: string },
): Promise<void> {
  await change.db.stripeSubscription.update({
    where: { id },
    data: { request, requestFailed: false, requestsMade: { increment: 1 } },
  });
  await queueOwnEvent(change, 'request', id);
  await audit(change, {
    action: request === 'stop' ? 'subscription.stopped' : 'subscription.resumed',
    reason,
    memberId: term?.memberId || undefined,
    termId: term?.id,
    changes: { [`${id} renews`]: { from: request === 'stop', to: request === 'renew' } },
  });
}
