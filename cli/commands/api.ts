import { openLedger, type Context } from '../parts/open-ledger.js';
import { openTemporal } from '../parts/open-temporal.js';
import { holdPort } from '../parts/port.js';
import { runApi } from '../parts/run-api.js';
import { findServers } from '../parts/servers.js';

export async function api(context: Context): Promise<void> {
  const servers = await findServers(context.settings);
  const port = await holdPort(context);
  const ledger = await openLedger(context, servers.databaseUrl);
  await runApi(context, { port, ledger, temporal: openTemporal(context, servers.temporalAddress) });
  context.log.info({ port: port.number }, 'The API is running');
  await context.lifetime.untilStopped();
  context.log.info('Stopping once the requests under way are answered');
}
