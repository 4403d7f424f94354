import { mkdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Connection } from '@temporalio/client';
import { msToTs } from '@temporalio/common';
import { endLeftoverServer } from './leftover-server.js';
import { LOOPBACK, withPort } from './ports.js';
import { recordOf, type ServerCommand } from './server-process.js';
import { retryPassingFailures, startServer } from './server-start.js';

const USUAL_PORT = 7233;
const USUAL_UI_PORT = 8233;
const RETENTION_SECONDS = 30 * 24 * 60 * 60;
const STOP_SIGNAL = 'SIGTERM';

export interface TemporalOptions {
  dataDir: string;
  namespace: string;
  binary: string;
  /** Tried first, in place of the usual one. */
  port?: number;
}

export interface EmbeddedTemporal {
  address: string;
  uiUrl: string;
  stop: () => Promise<void>;
  died: Promise<Error>;
}

/** The caller must hold the data folder: a server found running in it is taken for a leftover. */
export async function startTemporal(options: TemporalOptions): Promise<EmbeddedTemporal> {
  const dataDir = resolve(options.dataDir);
  await mkdir(join(dataDir, 'temporal'), { recursive: true, mode: 0o700 });
  await endLeftoverServer(recordOf({ dataDir, name: 'temporal' }), STOP_SIGNAL);

  return retryPassingFailures(() =>
    withPort([options.port ?? USUAL_PORT], (port) =>
      withPort([USUAL_UI_PORT], (uiPort) => launch({ ...options, dataDir }, port, uiPort)),
    ),
  );
}

async function launch(
  options: TemporalOptions,
  port: number,
  uiPort: number,
): Promise<EmbeddedTemporal> {
  const address = `${LOOPBACK}:${port}`;
  const { stop, died } = await startServer(commandFor(options, port, uiPort), {
    // Its own word, because an answer on the port could come from some other server.
    isReady: (server) => new RegExp(`UI: +http://\\S+:${uiPort}`).test(server.output()),
    prepare: () => raiseRetention(address, options.namespace),
  });
  return { address, uiUrl: `http://${LOOPBACK}:${uiPort}`, stop, died };
}

function commandFor(
  { dataDir, namespace, binary }: TemporalOptions,
  port: number,
  uiPort: number,
): ServerCommand {
  return {
    title: 'Temporal',
    name: 'temporal',
    dataDir,
    argv: [
      binary.includes('/') ? resolve(binary) : binary,
      'server',
      'start-dev',
      `--ip=${LOOPBACK}`,
      `--port=${port}`,
      `--ui-port=${uiPort}`,
      `--namespace=${namespace}`,
      // Relative, since the name goes into a URL, where a "?" or "#" in the path would cut it short.
      '--db-filename=temporal.db',
      '--sqlite-pragma=journal_mode=WAL',
      '--sqlite-pragma=synchronous=FULL',
      '--ui-disable-news-fetch',
    ],
    cwd: join(dataDir, 'temporal'),
    // A version manager's shim needs PATH and HOME to find the real binary.
    env: { PATH: process.env.PATH, HOME: process.env.HOME, TEMPORAL_VERSION_CHECK_DISABLED: '1' },
    stopSignal: STOP_SIGNAL,
  };
}

async function raiseRetention(address: string, namespace: string): Promise<void> {
  const connection = await Connection.connect({ address });
  try {
    const { config } = await connection.workflowService.describeNamespace({ namespace });
    if (Number(config?.workflowExecutionRetentionTtl?.seconds) >= RETENTION_SECONDS) return;
    await connection.workflowService.updateNamespace({
      namespace,
      config: { workflowExecutionRetentionTtl: msToTs(RETENTION_SECONDS * 1000) },
    });
  } finally {
    await connection.close();
  }
}
