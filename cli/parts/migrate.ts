import { execFile } from 'node:child_process';
import { readdir } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Database } from '../../prisma/database.js';
import { PACKAGE_ROOT } from '../process/package-root.js';
import { SetupError } from '../process/setup-error.js';

export const MIGRATIONS = join(PACKAGE_ROOT, 'prisma/migrations');

export async function knownMigrations(): Promise<string[]> {
  const entries = await readdir(MIGRATIONS, { withFileTypes: true });
  return entries.filter((entry) => entry.isDirectory()).map(({ name }) => name);
}

/** The migrations that this release has and the database lacks. */
export async function pendingMigrations({ pool }: Database): Promise<string[]> {
  const known = await knownMigrations();
  const table = await pool.query<{ name: string | null }>(
    `SELECT to_regclass('_prisma_migrations') AS name`,
  );
  if (!table.rows[0]?.name) return known;
  const { rows } = await pool.query<{ name: string }>(
    'SELECT migration_name AS name FROM _prisma_migrations WHERE finished_at IS NOT NULL',
  );
  return known.filter((migration) => !rows.some(({ name }) => name === migration));
}

/** Gives the migrations that it applied. Prisma takes seconds to start, so it runs only if needed. */
export async function migrate(database: Database, url: string): Promise<string[]> {
  const pending = await pendingMigrations(database);
  if (pending.length === 0) return [];
  const prisma = createRequire(import.meta.url).resolve('prisma/build/index.js');
  const config = join(PACKAGE_ROOT, 'prisma/prisma.config.ts');
  // Its own process group: Ctrl-C in the middle would leave a migration half recorded.
  const options = {
    env: { ...process.env, DATABASE_URL: url, CHECKPOINT_DISABLE: '1' },
    detached: true,
  };
  try {
    await promisify(execFile)(
      process.execPath,
      [prisma, 'migrate', 'deploy', '--config', config],
      options,
    );
  } catch (error) {
    const output = String((error as { stderr?: string }).stderr)
      .replace(/[^]*?Error: /, '')
      .replace(/\s+/g, ' ');
    throw new SetupError(`The database could not be migrated: ${output.trim()}`);
  }
  return pending;
}
