import type { Log } from '../gateways/log.js';
import type { StripeAccount } from '../gateways/stripe/client.js';
import type { Ledger } from '../ledger/ledger.js';

/** All that the API is given. */
export interface Services {
  ledger: Ledger;
  log: Log;
  adminKey: string;
  publicUrl: string;
  stripe: StripeAccount | null;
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
