import type { Reading } from '../records/ledger.js';
import { ignored, type EventOutcome } from '../records/inbox.js';

const ONLY = { id: 1 };
// An event can appear in Stripe's list a little after later ones. The inbox drops the repeats.
const SYNC_OVERLAP_MS = 3_600_000;

/** Keeps test and live money apart. With no key to say which this is, the first live event does. */
export async function refuseOtherMode(
  { db }: Reading,
  event: { live?: boolean; afterLive: boolean },
  keyIsLive: boolean | undefined,
): Promise<EventOutcome | null> {
  if (event.live && keyIsLive === false) {
    return {
      state: 'attention',
      code: 'live_event_test_key',
      reason: 'This is a live event, but STRIPE_SECRET_KEY is a test key.',
    };
  }
  if (event.live && !event.afterLive) await db.stripeAccount.updateMany({ data: { live: true } });
  return event.live === false && (keyIsLive === true || event.afterLive)
    ? ignored('This is a test-mode event, and the installation is live')
    : null;
}

/** Where a sync goes on from. The first starts when Tenure was installed, since older money may have been imported. */
export async function syncStart({ db }: Reading): Promise<Date> {
  const { syncedTo, installedAt } = await db.stripeAccount.findUniqueOrThrow({ where: ONLY });
  return new Date((syncedTo ?? installedAt).getTime() - SYNC_OVERLAP_MS);
}

export async function recordSync({ db }: Reading, newest: Date): Promise<void> {
  await db.stripeAccount.updateMany({
    where: { OR: [{ syncedTo: null }, { syncedTo: { lt: newest } }] },
    data: { syncedTo: newest },
  });
}
