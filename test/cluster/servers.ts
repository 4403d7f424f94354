// PostgreSQL and Temporal as docker-compose.yml sets them up, as processes. Only addresses differ.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { symlink } from 'node:fs/promises';
import { delimiter, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import pg from 'pg';
import { parse } from 'yaml';
import { startServer } from '../../cli/embedded/server-start.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { needProgram } from '../support/system-package.js';

const { services } = parse(readFileSync('docker-compose.yml', 'utf8'), { merge: true });
const run = promisify(execFile);
const PASSWORD = 'the-password-of-temporal';

/** Turns the embedded PostgreSQL into Compose's. `built` is the folder from build-temporal.js. */
export async function composedTemporal(
  built: string,
  url: string,
  takePort: () => Promise<number>,
) {
  const as = (username: string, password: string, database: string) =>
    Object.assign(new URL(url), { username, password, pathname: database }).href;
  const { port: databasePort, password } = new URL(url);
  const superuser = as('postgres', password, 'postgres');
  // The embedded server's own user and database have the names that the script will give.
  await sql(url, `CREATE ROLE postgres SUPERUSER LOGIN PASSWORD '${password}'`);
  await sql(superuser, 'DROP DATABASE tenure WITH (FORCE)', 'ALTER ROLE tenure RENAME TO initdb');
  const psql = needProgram('psql', 'postgresql-client');
  await run(psql, ['-X', '-v', 'ON_ERROR_STOP=1', '-f', 'deploy/databases.sql', superuser], {
    env: { PATH: process.env.PATH, TENURE_DB_PASSWORD: password, TEMPORAL_DB_PASSWORD: PASSWORD },
  });

  const ports: Record<string, string> = { FRONTEND_HTTP_PORT: `${await takePort()}` };
  for (const service of ['FRONTEND', 'HISTORY', 'MATCHING', 'WORKER'])
    for (const kind of ['GRPC', 'MEMBERSHIP'])
      ports[`${service}_${kind}_PORT`] = `${await takePort()}`;
  const address = `127.0.0.1:${ports.FRONTEND_GRPC_PORT}`;

  const home = await scratchFolder();
  await symlink(process.env.TEST_TEMPORAL, join(home, 'temporal'));
  const script = (name: string, env: object) =>
    run('sh', [`.${services[name].entrypoint[1]}`], {
      env: {
        ...{ PATH: [built, home, process.env.PATH].join(delimiter), HOME: home },
        ...services[name].environment,
        ...env,
      },
    });

  return {
    namespace: services.worker.environment.TEMPORAL_NAMESPACE,
    /** Runs both scripts every time, as `docker compose up` does. */
    async start(dataDir: string) {
      await script('temporal-schema', {
        ...{ SQL_HOST: '127.0.0.1', SQL_PORT: databasePort, SQL_PASSWORD: PASSWORD },
        SCHEMA_DIR: join(built, 'schema'),
      });
      const given = services.temporal.environment;
      const env = {
        ...{ ...given, ...ports, BIND_ON_IP: '127.0.0.1', TEMPORAL_VERSION_CHECK_DISABLED: '1' },
        ...{ POSTGRES_SEEDS: '127.0.0.1', DB_PORT: databasePort, POSTGRES_PWD: PASSWORD },
        DYNAMIC_CONFIG_FILE_PATH: resolve(`.${given.DYNAMIC_CONFIG_FILE_PATH}`),
      };
      const argv = [join(built, 'temporal-server'), 'start'];
      const server = await startServer(
        {
          title: 'Temporal',
          name: 'temporal',
          dataDir,
          cwd: dataDir,
          argv,
          env,
          stopSignal: 'SIGTERM',
        },
        {
          isReady: ({ output }) => output().includes('Starting to serve on frontend listener'),
          prepare: async () =>
            void (await script('temporal-namespace', { TEMPORAL_ADDRESS: address })),
        },
      );
      return { ...server, address };
    },
    async wipe() {
      for (const name of ['temporal', 'temporal_visibility'])
        await sql(
          superuser,
          `DROP DATABASE ${name} WITH (FORCE)`,
          `CREATE DATABASE ${name} OWNER temporal`,
        );
    },
  };
}

async function sql(url: string, ...statements: string[]) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    for (const statement of statements) await client.query(statement);
  } finally {
    await client.end();
  }
}
