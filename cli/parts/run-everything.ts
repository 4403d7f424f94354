import type { Services } from '../../api/http/services.js';
import { publicUrlOf } from '../process/settings.js';
import { openMigratedLedger, type Context } from './open-ledger.js';
import { openTemporal } from './open-temporal.js';
import { holdPort } from './port.js';
import { runApi } from './run-api.js';
import { runWorker } from './run-worker.js';
import { startServers, type Servers } from './servers.js';

export interface Running {
  services: Services;
  servers: Servers;
  /** Where the API listens, which a proxy's `PUBLIC_URL` need not be. */
  localUrl: string;
}

/** The servers, a worker and the API in one process. The caller holds the data folder. */
export async function runEverything(given: Context): Promise<Running> {
  const port = await holdPort(given);
  const context = { ...given, settings: { ...given.settings, PORT: port.number } };
  const servers = await startServers(context.settings, context.lifetime);
  const ledger = await openMigratedLedger(context, servers.databaseUrl);
  const temporal = openTemporal(context, servers.temporalAddress);
  const workers = await runWorker(context, servers.databaseUrl, temporal);
  const worker = (): Promise<void> =>
    workers.isRunning() ? Promise.resolve() : Promise.reject(new Error('stopped'));
  const services = await runApi(context, { port, ledger, temporal, probes: { worker } });
  return {
    services,
    servers,
    localUrl: publicUrlOf({ ...context.settings, PUBLIC_URL: undefined }),
  };
}
