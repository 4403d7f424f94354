import { openLedger, type Context } from '../parts/open-ledger.js';
import { openTemporal } from '../parts/open-temporal.js';
import { holdPort } from '../parts/port.js';
import { runWorker } from '../parts/run-worker.js';
import { findServers } from '../parts/servers.js';
import { answerHealth } from '../parts/worker-health.js';

export async function worker(context: Context): Promise<void> {
  const { databaseUrl, temporalAddress } = await findServers(context.settings);
  const health = context.settings.WORKER_HEALTH_PORT
    ? await holdPort(context, 'WORKER_HEALTH_PORT')
    : null;
  const { database } = await openLedger(context, databaseUrl);
  const temporal = openTemporal(context, temporalAddress);
  const workers = await runWorker(context, databaseUrl, temporal);
  health?.serve(answerHealth(workers, database, temporal));
  context.log.info('The worker is running');
  await context.lifetime.untilStopped();
  context.log.info('Stopping once the activities under way have finished');
}
