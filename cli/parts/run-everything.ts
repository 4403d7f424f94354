import type { Services } from '../../api/http/services.js';
import { publicUrlOf } from '../process/settings.js';
import { showProgress } from '../process/show-progress.js';
import { openMigratedLedger, type Context } from './open-ledger.js';
import { openTemporal } from './open-temporal.js';
import { holdPort, type Port } from './port.js';
import { runApi } from './run-api.js';
import { runWorker } from './run-worker.js';
import { startServers, type Servers } from './servers.js';

export interface Running {
  services: Services;
  servers: Servers;
  /** Where the API listens, which a proxy's `PUBLIC_URL` need not be. */
  localUrl: string;
  /** Starts the API and the worker anew, with nothing remembered. The servers keep running. */
  restart(): Promise<Services>;
}

/** The servers, a worker and the API in one process. The caller holds the data folder. */
export async function runEverything(given: Context): Promise<Running> {
  const port = await holdPort(given);
  const context = { ...given, settings: { ...given.settings, PORT: port.number } };
  const servers = await startServers(context.settings, context.lifetime);
  const stopParts = context.lifetime.mark();
  return {
    services: await runParts(context, servers, port),
    servers,
    localUrl: publicUrlOf({ ...context.settings, PUBLIC_URL: undefined }),
    restart: async () => {
      await stopParts();
      return runParts(context, servers, await holdPort(context));
    },
  };
}

async function runParts(context: Context, servers: Servers, port: Port): Promise<Services> {
  const { databaseUrl, temporalAddress } = servers;
  const ledger = await showProgress('Migrating', openMigratedLedger(context, databaseUrl));
  const temporal = openTemporal(context, temporalAddress);
  const workers = await runWorker(context, databaseUrl, temporal);
  const worker = (): Promise<void> =>
    workers.isRunning() ? Promise.resolve() : Promise.reject(new Error('stopped'));
  return runApi(context, { port, ledger, temporal, probes: { worker } });
}
