import { setTimeout } from 'node:timers/promises';
import {
  NOT_BEGUN,
  reconcileBatch,
  type ReconcileProgress,
} from '../../activities/reconcile-batch.js';
import type { Temporal } from '../../gateways/temporal/connection.js';
import { workersOf } from '../../gateways/temporal/inspect.js';
import { WORK_TOPICS, type WorkTopic } from '../../ledger/health/open-work.js';
import type { Ledger } from '../../ledger/records/ledger.js';
import { relayBatch } from '../../workers/relay.js';
import { QUEUES } from '../../workflows/scheduling/queues.js';
import { openLedger, openMigratedLedger, type Context } from '../parts/open-ledger.js';
import { openTemporal } from '../parts/open-temporal.js';
import { prepareNamespace } from '../parts/prepare-namespace.js';
import { findServers, holdDataFolder, knownServers, startServers } from '../parts/servers.js';
import { counted, print } from '../process/print.js';

const NOUNS: Record<WorkTopic, string> = {
  'stripe-event': 'waiting Stripe event',
  'sign-in': 'waiting sign-in link',
  message: 'waiting message',
  term: 'open term',
  application: 'open application',
  statement: 'unfinished bank statement',
  config: 'unfinished change of configuration',
  announcement: 'unfinished announcement',
  import: 'running import',
  webhook: 'waiting webhook',
  'member-groups': 'waiting group change',
};

const WAIT_FOR_WORKERS_MS = 15_000;

export async function reconcile(context: Context): Promise<void> {
  const { settings, lifetime, log } = context;
  const { ledger, temporal } = await borrowServers(context);
  await prepareNamespace(temporal, settings);

  let progress = NOT_BEGUN;
  while (progress.next) {
    lifetime.signal.throwIfAborted();
    progress = await reconcileBatch({ ledger, log, client: temporal.client }, progress);
  }
  print(...inWords(progress.report));

  const left = await passOn(context, ledger, temporal);
  if (left > 0) print(`The outbox still holds ${counted(left, 'row')}, which workers pass on.`);
}

/** With Tenure stopped, it runs the embedded servers for as long as it needs. */
async function borrowServers(context: Context): Promise<{ ledger: Ledger; temporal: Temporal }> {
  const { settings, lifetime } = context;
  const known = await knownServers(settings);
  if (!known.databaseUrl || !known.temporalAddress) {
    await holdDataFolder(settings, lifetime);
    await startServers(settings, lifetime);
  }
  const { databaseUrl, temporalAddress } = await findServers(settings);
  return {
    ledger: await (known.databaseUrl ? openLedger : openMigratedLedger)(context, databaseUrl),
    temporal: openTemporal(context, temporalAddress),
  };
}

/** Workers pace a large repair so that payments go first. With none, the command delivers it. */
async function passOn(
  { log, lifetime }: Context,
  ledger: Ledger,
  temporal: Temporal,
): Promise<number> {
  const { outbox } = ledger.database.prisma;
  const deadline = Date.now() + WAIT_FOR_WORKERS_MS;
  if ((await workersOf(temporal, QUEUES.terms)).length === 0) {
    while (
      !lifetime.signal.aborted &&
      (await relayBatch({ ledger, log, client: temporal.client }))
    );
  } else {
    while ((await outbox.count()) > 0 && Date.now() < deadline)
      await setTimeout(250, null, { signal: lifetime.signal });
  }
  return outbox.count();
}

function inWords(report: ReconcileProgress['report']): string[] {
  return WORK_TOPICS.flatMap((topic) => {
    const { checked = 0, repaired = {} } = report[topic] ?? {};
    if (checked === 0 && topic !== 'term') return [];
    const troubles = Object.entries(repaired).map(
      ([trouble, count]) => `${count.toLocaleString('en')} ${trouble}`,
    );
    const outcome = troubles.length > 0 ? `repaired ${troubles.join(', ')}` : 'nothing to repair';
    return `Checked the workflows of ${counted(checked, NOUNS[topic])}: ${outcome}.`;
  });
}
