import { openLedger, type Context } from '../parts/open-ledger.js';
import { openTemporal } from '../parts/open-temporal.js';
import { runWorker } from '../parts/run-worker.js';
import { findServers } from '../parts/servers.js';

export async function worker(context: Context): Promise<void> {
  const { databaseUrl, temporalAddress } = await findServers(context.settings);
  await openLedger(context, databaseUrl);
  await runWorker(context, databaseUrl, openTemporal(context, temporalAddress));
  context.log.info('The worker is running');
  await context.lifetime.untilStopped();
}
