import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import pg from 'pg';
import { readIfPresent } from './files.js';
import { endLeftoverServer } from './leftover-server.js';
import { LOOPBACK, withPort } from './ports.js';
import { DATABASE_USER, openCluster, type Cluster } from './postgres-cluster.js';
import { recordOf, type ServerProcess } from './server-process.js';
import { retryPassingFailures, startServer } from './server-start.js';

// Not 5432, which a PostgreSQL installed on the machine will want.
const USUAL_PORT = 5483;
export const DATABASE = 'tenure';
// PostgreSQL's fast shutdown. On SIGTERM it would wait for every client to leave.
const STOP_SIGNAL = 'SIGINT';

export interface EmbeddedPostgres {
  url: string;
  location: string;
  stop: () => Promise<void>;
  died: Promise<Error>;
}

/** The caller must hold the data folder: a server found running in it is taken for a leftover. */
export async function startPostgres(options: { dataDir: string }): Promise<EmbeddedPostgres> {
  const dataDir = resolve(options.dataDir);
  await mkdir(dataDir, { recursive: true, mode: 0o700 });
  const cluster = await openCluster(dataDir);
  const portFile = join(dataDir, 'postgres.port');
  const lastPort = Number(await readIfPresent(portFile));
  const ports = [lastPort, USUAL_PORT].filter((port) => port > 0 && port < 65_536);

  return retryPassingFailures(async () => {
    await clearEarlierRun(dataDir, cluster);
    return withPort(ports, async (port) => {
      await writeFile(portFile, `${port}\n`);
      const { stop, died } = await launch(dataDir, cluster, port);
      return { url: urlOf(cluster, port, DATABASE), location: cluster.location, stop, died };
    });
  });
}

// PostgreSQL believes its lock file whenever some process has that pid, even an unrelated one.
async function clearEarlierRun(dataDir: string, cluster: Cluster): Promise<void> {
  const gone = await endLeftoverServer(recordOf({ dataDir, name: 'postgres' }), STOP_SIGNAL);
  if (gone === (await readLockFile(cluster)).pid) await rm(lockFile(cluster), { force: true });
}

function launch(dataDir: string, cluster: Cluster, port: number): Promise<ServerProcess> {
  const settings = [
    `listen_addresses=${LOOPBACK}`,
    `port=${port}`,
    'unix_socket_directories=',
    'max_connections=200',
    'fsync=on',
  ];
  return startServer(
    {
      title: 'PostgreSQL',
      name: 'postgres',
      dataDir,
      argv: [
        join(cluster.binaries, 'postgres'),
        '-D',
        cluster.serverPath,
        ...settings.map((setting) => `--${setting}`),
      ],
      cwd: cluster.location,
      env: { LC_ALL: 'C' },
      stopSignal: STOP_SIGNAL,
      account: cluster.account,
    },
    {
      async isReady(server) {
        const { pid, status } = await readLockFile(cluster);
        return pid === server.pid && status === 'ready';
      },
      prepare: () => ensureDatabase(urlOf(cluster, port, 'postgres')),
    },
  );
}

async function ensureDatabase(connectionString: string): Promise<void> {
  const client = new pg.Client({ connectionString, ssl: false });
  // A lost connection also fails the query in flight, which is where it is reported.
  client.on('error', () => undefined);
  try {
    await client.connect();
    const found = await client.query('SELECT FROM pg_database WHERE datname = $1', [DATABASE]);
    if (!found.rowCount) await client.query(`CREATE DATABASE ${DATABASE}`);
  } finally {
    await client.end();
  }
}

async function readLockFile(cluster: Cluster): Promise<{ pid: number; status?: string }> {
  const lines = (await readIfPresent(lockFile(cluster)))?.split('\n') ?? [];
  return { pid: Number(lines[0]), status: lines[7] };
}

function lockFile(cluster: Cluster): string {
  return join(cluster.location, 'postmaster.pid');
}

function urlOf(cluster: Cluster, port: number, database: string): string {
  return `postgresql://${DATABASE_USER}:${cluster.password}@${LOOPBACK}:${port}/${database}`;
}
