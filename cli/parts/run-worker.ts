import { NativeConnection } from '@temporalio/worker';
import { createMailer } from '../../gateways/resend/mailer.js';
import { pingTemporal, type Temporal } from '../../gateways/temporal/connection.js';
import { registerAttributes } from '../../gateways/temporal/search-attributes.js';
import { Ledger } from '../../ledger/ledger.js';
import { BUNDLE_PATH } from '../../workers/bundle.js';
import { startRelay } from '../../workers/relay.js';
import { installRuntime } from '../../workers/runtime.js';
import { keepSchedule, SCHEDULES } from '../../workers/schedules.js';
import { startWorkers, type Workers } from '../../workers/workers.js';
import { ATTRIBUTES } from '../../workflows/attributes.js';
import { mailerSettingsOf, publicUrlOf, stripeAccountOf } from '../settings.js';
import { SetupError } from '../setup-error.js';
import { loadHooks } from './load-hooks.js';
import { openDatabase, type Context } from './open-ledger.js';

/** The workers and the relay. They have a pool of their own, so a rush cannot starve the API. */
export async function runWorker(
  context: Context,
  databaseUrl: string,
  temporal: Temporal,
): Promise<Workers> {
  const { settings, lifetime, log } = context;
  const { namespace, ...target } = temporal.settings;
  const hooks = await loadHooks(settings.TENURE_HOOKS);
  await prepareNamespace(temporal);
  const database = await openDatabase(context, databaseUrl);

  installRuntime(log);
  const connection = await NativeConnection.connect(target);
  lifetime.onStop(() => connection.close());
  const mail = mailerSettingsOf(settings);
  const workers = await startWorkers({
    database,
    connection,
    namespace,
    bundlePath: BUNDLE_PATH,
    log,
    mailer: mail && createMailer(mail),
    stripe: stripeAccountOf(settings),
    publicUrl: publicUrlOf(settings),
    hooks,
    allowPrivateWebhooks: settings.TENURE_ALLOW_PRIVATE_WEBHOOKS,
  });
  lifetime.watch(workers.finished);
  lifetime.onStop(() => workers.stop());

  if (settings.STRIPE_SECRET_KEY) await keepSchedule(temporal.client, SCHEDULES.stripeSync);

  const relay = startRelay({ ledger: new Ledger(database), client: temporal.client, log });
  lifetime.onStop(() => relay.stop());
  return workers;
}

async function prepareNamespace(temporal: Temporal): Promise<void> {
  const { address, namespace } = temporal.settings;
  await pingTemporal(temporal).catch((error: Error & { details?: string }) => {
    const why = (error.details ?? error.message)
      .replace(/\s+/g, ' ')
      .replace(/[. ]*(Resolution note.*)?$/, '');
    throw new SetupError(
      `Temporal at ${address} does not answer for the namespace "${namespace}": ${why}.`,
    );
  });
  const missing = await registerAttributes(temporal, Object.values(ATTRIBUTES));
  if (missing.length > 0) {
    const list = missing.map(
      ({ name, type }) => `${name} (${type === 'KEYWORD' ? 'Keyword' : 'Datetime'})`,
    );
    throw new SetupError(
      `Create these search attributes in the Temporal namespace "${namespace}": ${list.join(', ')}.`,
    );
  }
}
