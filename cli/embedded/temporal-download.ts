// Run as `node temporal-download.js NAME FOLDER`. The SDK downloads a server only on the way to
// starting it, and its runtime installs signal handlers, so this has a process of its own.
import { Runtime } from '@temporalio/worker';
import sdk from '@temporalio/worker/package.json' with { type: 'json' };
import { LOOPBACK } from './ports.js';

const [name, downloadDir = null] = process.argv.slice(2);
const shared = {
  exe: {
    type: 'cached-download' as const,
    downloadDir,
    version: 'default',
    ttl: 24 * 60 * 60 * 1000,
    sdkName: 'sdk-typescript',
    sdkVersion: sdk.version,
  },
  port: null,
  extraArgs: [],
  startupTimeout: 60_000,
};

const runtime = Runtime.instance();
const server = await runtime.createEphemeralServer(
  name === 'temporal'
    ? {
        ...shared,
        type: 'dev-server',
        namespace: 'default',
        ip: LOOPBACK,
        ui: false,
        uiPort: null,
        dbFilename: null,
        log: { format: 'pretty', level: 'error' },
      }
    : { ...shared, type: 'time-skipping' },
);
await runtime.shutdownEphemeralServer(server);
