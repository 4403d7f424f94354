// A process for the tests to interrupt and kill: it holds a data folder and runs both servers.
import { once } from 'node:events';
import { claimDataFolder } from '../../cli/embedded/data-folder.js';
import { startPostgres } from '../../cli/embedded/postgres.js';
import { startTemporal } from '../../cli/embedded/temporal.js';

const [dataDir = '', binary = ''] = process.argv.slice(2);
const folder = await claimDataFolder(dataDir);
const [postgres, temporal] = await Promise.all([
  startPostgres({ dataDir }),
  startTemporal({ dataDir, namespace: 'club', binary }),
]);
process.on('SIGINT', () => process.send?.('interrupted'));
process.send?.({ url: postgres.url, uiUrl: temporal.uiUrl });

await once(process, 'message');
await Promise.all([postgres.stop(), temporal.stop()]);
await folder.release();
process.disconnect();
