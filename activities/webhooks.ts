import { activityInfo, ApplicationFailure } from '@temporalio/activity';
import pLimit from 'p-limit';
import { REQUESTS_TO_AN_ENDPOINT } from '../domain/webhooks/events.js';
import { sendWebhook, type Parcel } from '../gateways/webhooks/send.js';
import { prepareDelivery, recordAttempt } from '../ledger/webhooks/deliveries.js';
import type { Dependencies } from './dependencies.js';

export interface WebhookActivities {
  /** Gives whether to try again. After the `last` attempt, a delivery that has not arrived has failed. */
  attemptWebhook(deliveryId: string, attempt: { last: boolean }): Promise<boolean>;
}

const LONGEST_PAUSE_MS = 1_800_000;

export function webhookActivities({
  ledger,
  allowPrivateWebhooks: allowPrivate = false,
}: Dependencies): WebhookActivities {
  // Hundreds can be under way at once, and would take every connection from the payments.
  const inTurn = pLimit(4);
  const unanswered = new Map<string, number>();

  /** No endpoint gets more than its share of the worker, so one that hangs holds up only its own. */
  async function send(endpointId: string, parcel: Parcel): ReturnType<typeof sendWebhook> {
    const count = (): number => unanswered.get(endpointId) ?? 0;
    if (count() >= REQUESTS_TO_AN_ENDPOINT) throw endpointBusy();
    unanswered.set(endpointId, count() + 1);
    try {
      return await sendWebhook(parcel, { allowPrivate });
    } finally {
      unanswered.set(endpointId, count() - 1);
    }
  }

  return {
    async attemptWebhook(id, { last }) {
      const prepared = await inTurn(async () => prepareDelivery(await ledger.read(), id));
      if (!prepared) return false;
      const { endpoint, body } = prepared;
      const attempt = endpoint.enabled
        ? { last, ...(await send(endpoint.id, { ...endpoint, id, body })) }
        : { last: true, status: null, error: 'The endpoint is switched off' };
      return inTurn(() => ledger.write('workflow', (change) => recordAttempt(change, id, attempt)));
    },
  };
}

/** The delivery waits in Temporal, where it takes no slot and uses up none of its attempts. */
function endpointBusy(): ApplicationFailure {
  const pause = Math.min(1000 * 2 ** activityInfo().attempt, LONGEST_PAUSE_MS);
  return ApplicationFailure.create({
    type: 'EndpointBusy',
    message: 'The endpoint has yet to answer earlier requests',
    category: 'BENIGN',
    // Spread out, or those that came together would come back together.
    nextRetryDelay: Math.round(pause * (0.5 + Math.random() / 2)),
  });
}
