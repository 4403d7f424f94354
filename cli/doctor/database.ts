import type { Database } from '../../prisma/database.js';
import { pendingMigrations } from '../parts/migrate.js';
import { findingsAbout, type Finding } from './finding.js';

const OLDEST_VERSION = 15;
const MOST_SKEW_SECONDS = 5;

export async function checkDatabase({ pool }: Database): Promise<Finding> {
  const { ok, warn, fail } = findingsAbout('Database');
  const { rows } = await pool.query<{ version: string; durable: boolean; now: Date }>(
    `SELECT current_setting('server_version') AS version, clock_timestamp() AS now,
            'off' NOT IN (current_setting('fsync'), current_setting('synchronous_commit')) AS durable`,
  );
  const { version = '', durable = false, now = new Date() } = rows[0] ?? {};
  const major = parseInt(version);
  const skew = Math.round(Math.abs(now.getTime() - Date.now()) / 1000);
  if (major < OLDEST_VERSION)
    return fail(`PostgreSQL ${major} is too old.`, `Upgrade to ${OLDEST_VERSION} or later.`);
  if (!durable)
    return fail(
      'A crash can lose payments that were acknowledged.',
      'Turn on fsync and synchronous_commit in PostgreSQL.',
    );
  if (skew > MOST_SKEW_SECONDS)
    return warn(`Its clock is ${skew} seconds from this machine's.`, 'Run NTP on both.');
  return ok(`PostgreSQL ${major} answers, and its commits are durable.`);
}

export async function checkMigrations(database: Database): Promise<Finding> {
  const { ok, fail } = findingsAbout('Migrations');
  const pending = await pendingMigrations(database);
  return pending.length > 0
    ? fail(`Not applied: ${pending.join(', ')}.`, 'Run "tenure migrate".')
    : ok('All are applied.');
}
