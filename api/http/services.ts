import type { BillingServices } from '../../billing/billing.js';
import type { Log } from '../../gateways/log.js';

/** All that the API is given. */
export interface Services extends BillingServices {
  log: Log;
  adminKey: string;
  publicUrl: string;
  stripeWebhookSecrets: string[];
  resendWebhookSecret?: string;
  allowPrivateWebhooks?: boolean;
  temporalUi?: { url: string; namespace: string };
  /** False when mail is captured and not sent. */
  sendsMail?: boolean;
  /** How many proxies stand in front, so that a visitor's own address is known. */
  proxies?: number;
  /** What `/readyz` asks. Each rejects when its part does not answer. */
  probes: Record<string, () => Promise<unknown>>;
}
