import { asyncLocalStorage } from '@temporalio/activity';
import type { Log } from '../gateways/log.js';
import type { Mailer } from '../gateways/mailer.js';
import type { StripeAccount } from '../gateways/stripe/client.js';
import type { Hooks } from '../ledger/groups/hooks.js';
import type { Ledger } from '../ledger/records/ledger.js';

export interface Dependencies {
  /** Its clock must be `activityTime`. */
  ledger: Ledger;
  log: Log;
  /** Null when no provider is set: mail is then captured. */
  mailer: Mailer | null;
  /** Null with no key: events that carry all they need still apply. */
  stripe: StripeAccount | null;
  publicUrl: string;
  hooks?: Hooks;
  allowPrivateWebhooks?: boolean;
}

/** Never earlier than Temporal's clock, so a step that a timer began is due here too. */
export function activityTime(): Date {
  const scheduled = asyncLocalStorage.getStore()?.info.currentAttemptScheduledTimestampMs;
  return new Date(Math.max(Date.now(), scheduled ?? 0));
}
