import { sendWebhook } from '../gateways/webhooks/send.js';
import { prepareDelivery, recordAttempt } from '../ledger/webhooks/deliveries.js';
import type { Dependencies } from './dependencies.js';

export interface WebhookActivities {
  /** Gives whether to try again. After the `last` attempt, a delivery that has not arrived has failed. */
  attemptWebhook(deliveryId: string, attempt: { last: boolean }): Promise<boolean>;
}

export function webhookActivities({
  ledger,
  allowPrivateWebhooks = false,
}: Dependencies): WebhookActivities {
  return {
    async attemptWebhook(id, { last }) {
      const prepared = await prepareDelivery(await ledger.read(), id);
      if (!prepared) return false;
      const { endpoint, body } = prepared;
      const attempt = endpoint.enabled
        ? {
            last,
            ...(await sendWebhook(
              { ...endpoint, id, body },
              { allowPrivate: allowPrivateWebhooks },
            )),
          }
        : { last: true, status: null, error: 'The endpoint is switched off' };
      return ledger.write('workflow', (change) => recordAttempt(change, id, attempt));
    },
  };
}
