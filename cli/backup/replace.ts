// The embedded database is restored beside the one in use, which stays untouched until two renames.
import { setTimeout as sleep } from 'node:timers/promises';
import type pg from 'pg';
import { DATABASE } from '../embedded/postgres.js';
import { SetupError } from '../process/setup-error.js';
import { valuesOf, withSession } from './session.js';

const DRAFT = `${DATABASE}_restoring`;
const ASIDE = 'replaced_';

export function siblingOf(url: string, database: string): string {
  return new URL(database, url).href;
}

/** Puts a database that `fill` has filled in the place of Tenure's, which is set aside under `time`. */
export function replaceDatabase(
  url: string,
  time: string,
  fill: (url: string) => Promise<void>,
): Promise<void> {
  const server = siblingOf(url, 'postgres');
  return withSession(server, async (session) => {
    const [alone] = await valuesOf(session, 'SELECT pg_try_advisory_lock(1)::text');
    if (alone !== 'true') throw new SetupError('Another restore is under way.');
    await dropDatabase(url, DRAFT);
    await session.query(`CREATE DATABASE ${DRAFT}`);
    try {
      await fill(siblingOf(url, DRAFT));
      await withSession(server, (second) => swap(session, second, ASIDE + time));
    } finally {
      await dropDatabase(url, DRAFT).catch(() => undefined);
    }
  });
}

/** Those that were set aside, oldest first. */
export function replacedDatabases(url: string): Promise<string[]> {
  return withSession(siblingOf(url, 'postgres'), (session) =>
    valuesOf(
      session,
      `SELECT datname FROM pg_database WHERE datname ~ '^${ASIDE}[0-9_]+$' ORDER BY 1`,
    ),
  );
}

export async function dropDatabase(url: string, name: string): Promise<void> {
  await withSession(siblingOf(url, 'postgres'), (session) =>
    session.query(`DROP DATABASE IF EXISTS ${name} WITH (FORCE)`),
  );
}

// A rename keeps new connections out, and waits a few seconds for the others, which are ended.
async function swap(session: pg.Client, second: pg.Client, aside: string): Promise<void> {
  const [old] = await valuesOf(second, `SELECT oid FROM pg_database WHERE datname = '${DATABASE}'`);
  const renamed = session.query(
    `ALTER DATABASE ${DATABASE} RENAME TO ${aside}; ALTER DATABASE ${DRAFT} RENAME TO ${DATABASE}`,
  );
  while (!(await Promise.race([renamed, sleep(100)])))
    await second.query('SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datid = $1', [
      old,
    ]);
}
