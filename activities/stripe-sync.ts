import { latest } from '../domain/calendar.js';
import { eventsSince, liveSubscriptions } from '../gateways/stripe/catch-up.js';
import type { StripeAccount } from '../gateways/stripe/client.js';
import { behindNewEvents, reopenEvents, storeEvents } from '../ledger/records/inbox.js';
import type { Ledger } from '../ledger/records/ledger.js';
import { recordSync, syncStart } from '../ledger/stripe/account.js';

// Reasons to wait that a key which reaches Stripe has now removed, or may have.
const MENDED_BY_STRIPE = ['stripe_key_needed', 'stripe_key_refused', 'stripe_unavailable'];

/** Feeds the inbox from Stripe's own list of events, and gives the number that were new. */
export async function syncEvents(
  ledger: Ledger,
  stripe: StripeAccount,
  options: { since?: Date } = {},
): Promise<number> {
  const resumeAt = await syncStart(await ledger.read());
  let stored = 0;
  let newest: Date | undefined;
  for await (const batch of eventsSince(
    stripe,
    options.since && options.since < resumeAt ? options.since : resumeAt,
  )) {
    stored += await storeEvents(ledger, batch.events, 'inbox', behindNewEvents());
    newest = batch.newest && latest(batch.newest, newest ?? batch.newest);
  }
  // The list runs backwards, so the place is kept only once all of it has been read.
  await ledger.write('stripe-sync', async (change) => {
    if (newest) await recordSync(change, newest);
    await reopenEvents(
      change,
      { state: 'attention', code: { in: MENDED_BY_STRIPE } },
      behindNewEvents(),
    );
  });
  return stored;
}

/** Puts what each live subscription last paid into the inbox, and gives the number of new invoices. */
export async function adoptSubscriptions(ledger: Ledger, stripe: StripeAccount): Promise<number> {
  let stored = 0;
  for await (const { events } of liveSubscriptions(stripe)) {
    stored += await storeEvents(ledger, events, 'bulk');
    // Its price may have been listed since the last time.
    const again = { id: { in: events.map(({ id }) => id) }, state: 'ignored' };
    stored += await ledger.write('stripe-sync', (change) => reopenEvents(change, again));
  }
  return stored;
}
