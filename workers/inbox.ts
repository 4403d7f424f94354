// Gives each Stripe event its first try with no workflow, which would cost more than the sale. One
// that fails, or whose worker dies, gets a workflow of its own, so it holds up no other.
import pLimit from 'p-limit';
import { tryEvent } from '../activities/stripe-event.js';
import type { Parts } from '../activities/stripe-requests.js';
import { leftAlone, StripeUnavailable } from '../gateways/stripe/client.js';
import { waitingEvents, type WaitingEvent } from '../ledger/records/inbox.js';
import type { Reading } from '../ledger/records/ledger.js';
import {
  claimOutboxRows,
  handToWorkflow,
  removeOutboxRows,
  type ClaimedRow,
} from '../ledger/records/outbox-claims.js';
import { startLoop, type Loop } from './loop.js';

export interface Inbox extends Loop {
  /** Events are waiting for their turn. */
  isBehind: () => boolean;
}

const AT_ONCE = 8;
const CLAIMED_AT_ONCE = 16;
// After this a try no longer takes a place. If it outlasts its lease, the event gets its workflow.
const PATIENCE_MS = 1000;
const REST_MS = 30_000;

export function startInbox(parts: Parts, caughtUp: () => void): Inbox {
  const { ledger, log, stripe } = parts;
  const inTurn = pLimit(AT_ONCE);
  const underWay = new Set<Promise<void>>();
  const settled: ClaimedRow[] = [];
  let isBehind = false;
  // While Stripe is slow or down, an event that has to ask it goes straight to a workflow.
  let restsUntil = 0;
  const rest = (): void => void (restsUntil = Date.now() + REST_MS);
  const failed = (err: unknown): void => log.warn({ err }, 'The worker cannot read the inbox');

  async function attempt(row: ClaimedRow, reading: Reading, event?: WaitingEvent): Promise<void> {
    if (row.attempts > 1) return handToWorkflow(ledger, row);
    const account = stripe && Date.now() < restsUntil ? leftAlone(stripe) : stripe;
    try {
      if (event)
        await tryEvent({ ...parts, stripe: account }, { ...reading, now: ledger.now() }, event, 1);
      settled.push(row);
    } catch (error) {
      if (error instanceof StripeUnavailable && account === stripe) rest();
      await handToWorkflow(ledger, row);
    }
  }

  function takePlace(begin: () => Promise<void>): Promise<void> {
    return new Promise((leave) => {
      const timer = setTimeout(() => leave(rest()), PATIENCE_MS);
      const work = begin()
        .catch(failed)
        .then(() => {
          underWay.delete(work);
          leave(clearTimeout(timer));
        });
      underWay.add(work);
    });
  }

  async function line(rows: ClaimedRow[]): Promise<void> {
    const reading = await ledger.read();
    const events = await waitingEvents(
      reading,
      rows.map(({ subjectId }) => subjectId),
    );
    for (const row of rows) {
      const event = events.find(({ id }) => id === row.subjectId);
      void inTurn(takePlace, () => attempt(row, reading, event)).then(loop.wake);
    }
  }

  async function forgetSettled(): Promise<void> {
    if (settled.length > 0) await removeOutboxRows(ledger, settled.splice(0));
  }

  const loop = startLoop(async () => {
    if (inTurn.pendingCount > 0) return false;
    const wasBehind = isBehind;
    isBehind = wasBehind && underWay.size > 0;
    const rows = await claimOutboxRows(ledger, CLAIMED_AT_ONCE, 'inbox');
    isBehind = rows.length + inTurn.activeCount > AT_ONCE;
    if (wasBehind && !isBehind) caughtUp();
    if (rows.length > 0) await line(rows);
    await forgetSettled();
    return false;
  }, failed);

  return {
    wake: loop.wake,
    isBehind: () => isBehind,
    stop: async () => {
      await loop.stop();
      while (underWay.size > 0 || inTurn.pendingCount > 0)
        await Promise.all([...underWay, inTurn(() => 0)]);
      await forgetSettled().catch(failed);
    },
  };
}
