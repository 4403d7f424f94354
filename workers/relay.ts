// Carries outbox rows to Temporal. It moves no term along: it only passes on what was committed.
import { setTimeout } from 'node:timers/promises';
import type { Client } from '@temporalio/client';
import type { Log } from '../gateways/log.js';
import type { Ledger } from '../ledger/records/ledger.js';
import {
  claimOutboxRows,
  listenToOutbox,
  removeOutboxRows,
  type ClaimedRow,
} from '../ledger/records/outbox-claims.js';
import { BulkPace } from './bulk-pace.js';
import { WORKFLOW_IDS } from '../ledger/records/workflow-ids.js';
import { DELIVERIES } from './deliveries.js';

interface RelayOptions {
  ledger: Ledger;
  client: Client;
  log: Log;
}

// Small, because an urgent row has to wait for the batch that is under way.
const BATCH = 8;
const CALL_TIMEOUT_MS = 5000;
const POLL_MS = 1000;

/** Delivers one batch, and gives the number of rows that Temporal took. */
export async function relayBatch(
  { ledger, client, log }: RelayOptions,
  pace?: BulkPace,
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
  await Promise.all((await claimOutboxRows(ledger, BATCH, pace?.lowest)).map(deliver));
  pace?.follow(delivered);
  if (delivered.length > 0) await removeOutboxRows(ledger, delivered);
  return delivered.length;
}

export function startRelay(options: RelayOptions): { stop(): Promise<void> } {
  let running = true;
  let alarm = new AbortController();
  let stopListening: (() => void) | undefined;
  const listener = {
    wake: (): void => alarm.abort(),
    lost: (): void => (stopListening = undefined),
  };
  const pace = new BulkPace(options.client, listener.wake);

  async function run(): Promise<void> {
    while (running) {
      alarm = new AbortController();
      try {
        stopListening ??= await listenToOutbox(options.ledger, listener);
        if ((await relayBatch(options, pace)) > 0) continue;
      } catch (err) {
        options.log.warn({ err }, 'The relay cannot read the outbox');
      }
      // A notification ends the wait early; polling finds the rows whose lease has run out.
      await setTimeout(POLL_MS, null, { signal: alarm.signal }).catch(() => null);
    }
    stopListening?.();
  }

  const finished = run();
  return {
    stop: async () => {
      running = false;
      alarm.abort();
      await finished;
      await pace.settled;
    },
  };
}
