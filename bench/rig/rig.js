// One PostgreSQL for the whole run, and whatever a row starts beside it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import pg from 'pg';
import { withPort } from '../../dist/cli/embedded/ports.js';
import { startPostgres } from '../../dist/cli/embedded/postgres.js';
import { findTemporalBinary } from '../../dist/cli/embedded/temporal-binary.js';
import { startTemporal } from '../../dist/cli/embedded/temporal.js';
import { migrate } from '../../dist/cli/parts/migrate.js';
import { connect } from '../../dist/prisma/database.js';
import { until } from './figures.js';

export async function openRig() {
  const folder = await mkdtemp(join(tmpdir(), 'tenure-bench-'));
  const postgres = await startPostgres({ dataDir: folder });
  const migrated = connect(postgres.url, () => {});
  await migrate(migrated, postgres.url);
  await migrated.close();
  const urlOf = (pathname) => Object.assign(new URL(postgres.url), { pathname }).href;
  const admin = new pg.Pool({ connectionString: urlOf('postgres') }).on('error', () => {});
  const closers = [];
  let databases = 0;

  const rig = {
    folder,
    later: (close) => closers.push(close),

    /** Stops whatever `work` started, so that it takes nothing from the next measurement. */
    async within(work) {
      const mark = closers.length;
      try {
        return await work();
      } finally {
        while (closers.length > mark) await closers.pop()();
      }
    },

    /** With Tenure's tables, or from `template0` with none. */
    async database(template = 'tenure') {
      const name = `bench_${(databases += 1)}`;
      await admin.query(`CREATE DATABASE ${name} TEMPLATE ${template}`);
      const pool = new pg.Pool({ connectionString: urlOf(name) }).on('error', () => {});
      rig.later(() => pool.end().then(() => admin.query(`DROP DATABASE ${name} WITH (FORCE)`)));
      const rows = async (sql, values) => (await pool.query(sql, values)).rows;
      const count = async (from, values) =>
        (await rows(`SELECT count(*)::int FROM ${from}`, values))[0].count;
      return { url: urlOf(name), rows, count };
    },

    /** An empty server, set up as `tenure start` sets it up. */
    async temporal() {
      const server = await startTemporal({
        dataDir: await mkdtemp(join(folder, 'temporal-')),
        namespace: 'default',
        binary: await findTemporalBinary('temporal', process.env.TENURE_TEMPORAL_BIN),
      });
      rig.later(server.stop);
      return server.address;
    },

    /** Runs a script until the row ends, and waits for it to answer `/healthz` on its port. */
    serve: (script, args, settingsFor) =>
      withPort([], async (port) => {
        const { PATH, HOME, NODE_OPTIONS } = process.env;
        const path = fileURLToPath(new URL(script, new URL('..', import.meta.url)));
        const child = spawn(process.execPath, [path, ...args], {
          env: { PATH, HOME, NODE_OPTIONS, NODE_ENV: 'production', ...settingsFor(port) },
          stdio: ['ignore', 'inherit', 'inherit'],
        });
        const exited = once(child, 'exit');
        rig.later(() => (child.kill(), exited));
        const url = `http://127.0.0.1:${port}`;
        await until(`${script} starts`, 180, async () => {
          if (child.exitCode !== null) throw new Error(`${script} stopped.`);
          return (await fetch(`${url}/healthz`).catch(() => null))?.ok;
        });
        return { url, pid: child.pid };
      }),

    rival: (name, settings) =>
      rig.serve(`rivals/${name}.js`, [], (PORT) => ({ PORT, ...settings })),

    async close() {
      while (closers.length > 0) await closers.pop()();
      await admin.end();
      await postgres.stop();
      await rm(postgres.location, { recursive: true, force: true });
      await rm(folder, { recursive: true, force: true });
    },
  };
  return rig;
}
