// The ledger's side of telling Stripe to stop or resume a subscription, or to charge on another day.
import { OWN_EVENTS, type Snapshot } from '../../domain/stripe/facts.js';
import { queueOwnEvent } from '../records/inbox.js';
import { lockName, type Change } from '../records/ledger.js';
import { addresseeOf } from '../records/membership.js';
import { queueNotice } from '../records/notices.js';
import { billedSoFar, billingOf } from '../subscriptions/subscription-of.js';
import { applySubscriptionUpdate } from './apply-subscription-update.js';

/** Before Stripe is told, so that the news of the end cannot be taken for a treasurer's. */
export async function noteOwnEnding(change: Change, id: string): Promise<void> {
  await lockName(change, `subscription/${id}`);
  await change.db.stripeSubscription.update({ where: { id }, data: { endKeepsPaidTime: true } });
}

/** Before Stripe is told, so that its invoice for the wait cannot be taken for a trial. */
export async function noteChargeMoved(change: Change, id: string, to: Date): Promise<void> {
  await lockName(change, `subscription/${id}`);
  await change.db.stripeSubscription.update({
    where: { id },
    data: { chargeMovedTo: { push: to } },
  });
}

/** `number` is that of the request that Stripe has carried out. */
export async function confirmRequest(
  change: Change,
  number: number,
  result: Snapshot,
): Promise<void> {
  const { db } = change;
  const { id } = result;
  await lockName(change, `subscription/${id}`);
  const { requestsMade } = await db.stripeSubscription.update({
    where: { id },
    data: { requestsDone: number, requestFailed: false },
  });
  // A newer request may have reached Stripe before this one did, so it is made again.
  if (requestsMade > number) await queueOwnEvent(change, 'request', id);
  await db.stripeEvent.updateMany({
    where: { subject: id, type: OWN_EVENTS.request, state: 'attention' },
    data: { state: 'applied', code: null, reason: null },
  });
  await applyReread(change, id, result);
}

/** The terms go back to what Stripe last said, and the payer is told that nothing has changed. */
export async function failRequest(change: Change, id: string): Promise<void> {
  await lockName(change, `subscription/${id}`);
  const { row, last } = await billedSoFar(change, id);
  if (!billingOf(row).pendingRequest) return;
  await change.db.stripeSubscription.update({ where: { id }, data: { requestFailed: true } });
  await applyReread(change, id, null);
  const payerId = row.payerId ?? last?.memberId;
  if (payerId)
    await queueNotice(change, { template: 'auto-renewal-unchanged' }, [
      await addresseeOf(change, payerId),
    ]);
}

/** For a request that staff have dismissed. */
export async function abandonRequest(change: Change, id: string): Promise<void> {
  await lockName(change, `subscription/${id}`);
  await change.db.$executeRaw`
    UPDATE stripe_subscription SET wish = 'abandoned', wishes_done = wishes_made, request_failed = false
    WHERE id = ${id}`;
  await applyReread(change, id, null);
}

export async function applyReread(
  change: Change,
  subscriptionId: string,
  snapshot: Snapshot | null,
): Promise<void> {
  await applySubscriptionUpdate(
    change,
    { kind: 'subscription', subscriptionId, snapshot, sessionMetadata: {} },
    {},
  );
}
