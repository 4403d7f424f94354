import type { StripeAccount } from '../gateways/stripe/client.js';
import type { Ledger } from '../ledger/records/ledger.js';

/** What a step needs that asks both the ledger and Stripe. */
export interface BillingServices {
  ledger: Ledger;
  /** Null with no key. */
  stripe: StripeAccount | null;
}
