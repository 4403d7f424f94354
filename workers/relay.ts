// Carries outbox rows to Temporal. It moves no term along: it only passes on what was committed.
import { setTimeout } from 'node:timers/promises';
import type { Client } from '@temporalio/client';
import type { Log } from '../gateways/log.js';
import type { StripeAccount } from '../gateways/stripe/client.js';
import type { Ledger } from '../ledger/records/ledger.js';
import {
  claimOutboxRows,
  listenToOutbox,
  removeOutboxRows,
  type ClaimedRow,
} from '../ledger/records/outbox-claims.js';
import { WORKFLOW_IDS } from '../ledger/records/workflow-ids.js';
import { DELIVERIES } from './deliveries.js';
import { Greetings, type NoticeSender } from './greetings.js';
import { startInbox } from './inbox.js';
import { startLoop } from './loop.js';
import { Pace } from './pace.js';

interface RelayOptions {
  ledger: Ledger;
  client: Client;
  log: Log;
}

// Small, because an urgent row has to wait for the batch that is under way.
const BATCH = 8;
const CALL_TIMEOUT_MS = 5000;
const BURST_PAUSE_MS = 100;

/** Gives those of the rows that Temporal took. */
async function deliverAll(
  { ledger, client, log }: RelayOptions,
  rows: ClaimedRow[],
): Promise<ClaimedRow[]> {
  const delivered: ClaimedRow[] = [];
  const deliver = async (row: ClaimedRow): Promise<void> => {
    try {
      await client.withDeadline(Date.now() + CALL_TIMEOUT_MS, () =>
        DELIVERIES[row.topic](client, row),
      );
      delivered.push(row);
    } catch (err) {
      log.warn(
        { err, workflowId: WORKFLOW_IDS[row.topic](row.subjectId) },
        'Temporal did not take an outbox row',
      );
    }
  };
  await Promise.all(rows.map(deliver));
  if (delivered.length > 0) await removeOutboxRows(ledger, delivered);
  return delivered;
}

/** Gives each row of one batch a workflow, and says for how many Temporal did. */
export async function relayBatch(options: RelayOptions): Promise<number> {
  return (await deliverAll(options, await claimOutboxRows(options.ledger, BATCH))).length;
}

/** Also gives events and greetings their first try. What is not yet pressing yields to the inbox. */
export function startRelay(
  options: RelayOptions & { stripe: StripeAccount | null; notices: NoticeSender },
): {
  stop(): Promise<void>;
} {
  const { ledger, client, log } = options;
  let stopListening: (() => void) | undefined;
  const listener = {
    wake: (): void => {
      inbox.wake();
      relay.wake();
    },
    lost: (): void => (stopListening = undefined),
  };
  const relay = startLoop(
    async () => {
      stopListening ??= await listenToOutbox(ledger, listener);
      const kind = pace.isAhead || inbox.isBehind() ? 'pressing' : 'workflows';
      const rows = await claimOutboxRows(ledger, BATCH, kind);
      const others = rows.filter((row) => !greetings.take(row));
      const delivered = await deliverAll(options, others);
      if (rows.length === BATCH) pace.follow(delivered);
      if (delivered.length > 0 || others.length < rows.length) return true;
      // Every sale of a burst is a notification.
      if (inbox.isBehind()) await setTimeout(BURST_PAUSE_MS);
      return false;
    },
    (err) => log.warn({ err }, 'The relay cannot read the outbox'),
  );
  const inbox = startInbox(options, relay.wake);
  const pace = new Pace(client, relay.wake);
  const greetings = new Greetings(ledger, log, options.notices);

  return {
    stop: async () => {
      await relay.stop();
      stopListening?.();
      await Promise.all([inbox.stop(), greetings.stop(), pace.settled]);
    },
  };
}
