// Two API processes, two workers, Temporal and PostgreSQL, each of which can be killed and brought back.
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { withPort } from '../../cli/embedded/ports.js';
import { startPostgres } from '../../cli/embedded/postgres.js';
import { startTemporal } from '../../cli/embedded/temporal.js';
import { connectTemporal } from '../../gateways/temporal/connection.js';
import { connect } from '../../prisma/database.js';
import { composedTemporal } from '../cluster/servers.js';
import { ADMIN_KEY, Api, WEBHOOK_SECRET } from '../support/api.js';
import { closeLater } from '../support/cleanup.js';
import { launch, serverPids, tenure } from '../support/command.js';
import { eventually } from '../support/eventually.js';
import { RESEND_KEY, startResend } from '../support/resend-fake.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { startStripe, STRIPE_KEY } from '../support/stripe/fake.js';

export interface Part {
  kill(): Promise<unknown>;
  start(): Promise<unknown>;
}

// Below the ports that the system hands out, so that nothing takes one while its owner is dead.
let nextPort = randomInt(20_000, 30_000);
const lastingPort = () => withPort([nextPort++], async (port) => port);

async function embeddedTemporal() {
  const [port, namespace] = [await lastingPort(), 'default'];
  return {
    namespace,
    start: (dataDir: string) =>
      startTemporal({ dataDir, port, namespace, binary: process.env.TEST_TEMPORAL }),
    wipe: (dataDir: string) => rm(join(dataDir, 'temporal'), { recursive: true }),
  };
}

type Stoppable = { stop(): Promise<void>; died: Promise<Error> };

async function server<Server extends Stoppable>(start: (dataDir: string) => Promise<Server>) {
  const dataDir = await scratchFolder();
  const part = {
    dataDir,
    running: await start(dataDir),
    start: async () => (part.running = await start(dataDir)),
    async kill() {
      const [pid] = serverPids(dataDir);
      // With its children: PostgreSQL's would otherwise finish what they are doing.
      const children = spawnSync('pgrep', ['-P', `${pid}`], { encoding: 'utf8' }).stdout;
      spawnSync('kill', ['-9', `${pid}`, ...children.split('\n').filter(Boolean)]);
      await part.running.died;
      await part.running.stop();
    },
  };
  closeLater(() => part.running.stop());
  return part;
}

async function processOf(command: 'api' | 'worker', settings: object) {
  const port = await lastingPort();
  const url = `http://127.0.0.1:${port}`;
  const runs: ReturnType<typeof launch>[] = [];
  const part = {
    url,
    runs,
    /** As a supervisor would, it tries again if a server that it needs is not back yet. */
    async start() {
      const own = { [command === 'api' ? 'PORT' : 'WORKER_HEALTH_PORT']: `${port}` };
      await eventually(async () => {
        if (!part.isAlive()) runs.push(launch([command], { ...settings, ...own }));
        expect((await fetch(`${url}/healthz`)).status).toBe(200);
      }, 120_000);
    },
    isAlive: () => runs.at(-1)?.child.exitCode === null && !runs.at(-1).child.killed,
    kill: () => (runs.at(-1).child.kill('SIGKILL'), runs.at(-1).ended),
  };
  await part.start();
  return part;
}

export async function startCluster({ each = 2, settings: given = {} } = {}) {
  const [mail, stripe] = [await startResend(), await startStripe()];
  const databasePort = await lastingPort();
  const postgres = await server(async (dataDir) => {
    await writeFile(join(dataDir, 'postgres.port'), `${databasePort}`);
    return startPostgres({ dataDir });
  });
  // `npm run test:cluster` sets this.
  const built = process.env.TEST_TEMPORAL_SERVER;
  const { namespace, start, wipe } = await (built
    ? composedTemporal(built, postgres.running.url, lastingPort)
    : embeddedTemporal());
  const temporal = await server<{ address: string } & Stoppable>(start);
  const settings = {
    DATABASE_URL: postgres.running.url,
    TEMPORAL_ADDRESS: temporal.running.address,
    TEMPORAL_NAMESPACE: namespace,
    TENURE_DATA_DIR: await scratchFolder(),
    TENURE_ADMIN_KEY: ADMIN_KEY,
    PUBLIC_URL: 'https://club.example.org',
    STRIPE_WEBHOOK_SECRET: WEBHOOK_SECRET,
    STRIPE_SECRET_KEY: STRIPE_KEY,
    STRIPE_API_URL: stripe.url,
    RESEND_API_KEY: RESEND_KEY,
    RESEND_BASE_URL: mail.url,
    MAIL_FROM: 'club@example.org',
    MAIL_RATE: '10',
    ...given,
  };
  expect(await tenure(['migrate'], settings)).toMatchObject({ code: 0 });
  const several = (command) =>
    Promise.all(Array.from({ length: each }, () => processOf(command, settings)));
  const [apis, workers] = await Promise.all([several('api'), several('worker')]);

  const database = connect(settings.DATABASE_URL, () => {});
  closeLater(() => database.close());
  const { client, connection } = connectTemporal({
    address: settings.TEMPORAL_ADDRESS,
    namespace,
  });
  closeLater(() => connection.close());
  return {
    ...{ mail, stripe, settings, client, db: database.prisma },
    ...{ apis, workers, temporal, postgres },
    doors: apis.map(({ url }) => new Api(url)),
    async wipeTemporal() {
      await temporal.kill();
      await wipe(temporal.dataDir);
      await temporal.start();
    },
  };
}

export type Cluster = Awaited<ReturnType<typeof startCluster>>;
