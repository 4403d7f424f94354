// The whole product in this process, on the real Temporal server and in real time.
import { NativeConnection } from '@temporalio/worker';
import { startTemporal } from '../../cli/embedded/temporal.js';
import { connectTemporal } from '../../gateways/temporal/connection.js';
import { registerAttributes } from '../../gateways/temporal/search-attributes.js';
import { Ledger } from '../../ledger/records/ledger.js';
import { startRelay } from '../../workers/relay.js';
import { ATTRIBUTES } from '../../workflows/term/attributes.js';
import { log, serveApi } from './api.js';
import { closeLater } from './cleanup.js';
import { newDatabase } from './database.js';
import { staffOf } from './office.js';
import { configWith } from './plans.js';
import { scratchFolder } from './scratch-folder.js';
import { needRuntime, startTestWorkers } from './workers.js';

export async function newTemporal() {
  const server = await startTemporal({
    dataDir: await scratchFolder(),
    namespace: 'default',
    binary: process.env.TEST_TEMPORAL,
  });
  closeLater(() => server.stop());
  const temporal = connectTemporal({ address: server.address, namespace: 'default' });
  closeLater(() => temporal.connection.close());
  return { ...temporal, ...server };
}

/** `given` goes to both the API and the workers. */
export async function openLive(config = configWith(), given = {}) {
  const database = await newDatabase();
  const temporal = await newTemporal();
  await registerAttributes(temporal, Object.values(ATTRIBUTES));
  const ledger = new Ledger(database);
  const api = await serveApi({ ledger, ...given });
  await api.put('config', config);

  needRuntime();
  const connection = await NativeConnection.connect({ address: temporal.address });
  closeLater(() => connection.close());
  async function startWorker() {
    const workers = await startTestWorkers({ database, connection, publicUrl: api.url, ...given });
    const relay = startRelay({
      ledger,
      client: temporal.client,
      log,
      stripe: given.stripe,
      notices: workers.notices,
    });
    return async () => {
      await relay.stop();
      await workers.stop();
    };
  }
  let stopWorker = await startWorker();
  closeLater(() => stopWorker());

  return Object.assign(api, staffOf(api), {
    database,
    ledger,
    temporal,
    async withoutWorker(meanwhile: () => Promise<unknown>) {
      await stopWorker();
      await meanwhile();
      stopWorker = await startWorker();
    },
    /** "welcome sent", "renew-now suppressed renewed", in the order in which they fall due. */
    async mail(member: string) {
      const messages = await api.list(`messages?member=${member}`);
      return messages.map(({ template, state, reason }) =>
        [template, state, reason].filter(Boolean).join(' '),
      );
    },
  });
}
