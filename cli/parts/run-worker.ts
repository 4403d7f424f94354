import { NativeConnection } from '@temporalio/worker';
import type { Temporal } from '../../gateways/temporal/connection.js';
import { Ledger } from '../../ledger/records/ledger.js';
import { BUNDLE_PATH } from '../../workers/bundle.js';
import { startRelay } from '../../workers/relay.js';
import { installRuntime } from '../../workers/runtime.js';
import { runNow, SCHEDULES } from '../../workers/schedules.js';
import { startWorkers, type Workers } from '../../workers/workers.js';
import { mailerOf } from '../process/mailer.js';
import { publicUrlOf, stripeAccountOf } from '../process/settings.js';
import { loadHooks } from './load-hooks.js';
import { openDatabase, type Context } from './open-ledger.js';
import { prepareNamespace } from './prepare-namespace.js';

/** The workers and the relay. They have a pool of their own, so a rush cannot starve the API. */
export async function runWorker(
  context: Context,
  databaseUrl: string,
  temporal: Temporal,
): Promise<Workers> {
  const { settings, lifetime, log } = context;
  const { namespace, ...target } = temporal.settings;
  const hooks = await loadHooks(settings.TENURE_HOOKS);
  await prepareNamespace(temporal, settings);
  const database = await openDatabase(context, databaseUrl);

  installRuntime(log);
  const connection = await NativeConnection.connect(target);
  lifetime.onStop(() => connection.close());
  const stripe = stripeAccountOf(settings);
  const workers = await startWorkers({
    database,
    connection,
    namespace,
    bundlePath: BUNDLE_PATH,
    log,
    mailer: await mailerOf(settings),
    stripe,
    publicUrl: publicUrlOf(settings),
    hooks,
    allowPrivateWebhooks: settings.TENURE_ALLOW_PRIVATE_WEBHOOKS,
  });
  lifetime.watch(workers.finished);
  lifetime.onStop(() => workers.stop());

  await runNow(temporal.client, SCHEDULES.reconcile);
  // After an upgrade or a restore, staff should not wait a day to hear of damage.
  await runNow(temporal.client, SCHEDULES.books);

  const relay = startRelay({
    ledger: new Ledger(database),
    client: temporal.client,
    log,
    stripe,
    notices: workers.notices,
  });
  lifetime.onStop(() => relay.stop());
  return workers;
}
