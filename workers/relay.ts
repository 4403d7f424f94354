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
  type RowKind,
} from '../ledger/records/outbox-claims.js';
import { WORKFLOW_IDS } from '../ledger/records/workflow-ids.js';
import { DELIVERIES } from './deliveries.js';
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

/** Delivers one batch, and gives the number of rows that Temporal took. */
export async function relayBatch(
  { ledger, client, log }: RelayOptions,
  kind: RowKind = 'all',
  pace?: Pace,
): Promise<number> {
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
  await Promise.all((await claimOutboxRows(ledger, BATCH, kind)).map(deliver));
  if (delivered.length === BATCH) pace?.follow(delivered);
  if (delivered.length > 0) await removeOutboxRows(ledger, delivered);
  return delivered.length;
}

/** Also runs the inbox, to which everything yields that is not yet pressing. */
export function startRelay(options: RelayOptions & { stripe: StripeAccount | null }): {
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
      if ((await relayBatch(options, kind, pace)) > 0) return true;
      // Every sale of a burst is a notification.
      if (inbox.isBehind()) await setTimeout(BURST_PAUSE_MS);
      return false;
    },
    (err) => log.warn({ err }, 'The relay cannot read the outbox'),
  );
  const inbox = startInbox(options, relay.wake);
  const pace = new Pace(client, relay.wake);

  return {
    stop: async () => {
      await Promise.all([inbox.stop(), relay.stop()]);
      stopListening?.();
      await pace.settled;
    },
  };
}
