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
  /** What `/readyz` asks. Each rejects when its part does not answer. */
  probes: Record<string, () => Promise<unknown>>;
}
