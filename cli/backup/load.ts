import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type pg from 'pg';
import { connect } from '../../prisma/database.js';
import { migrate, MIGRATIONS } from '../parts/migrate.js';
import { print, printable } from '../process/print.js';
import { readBackup, type Header } from './backup-file.js';
import { advanceSequences } from './sequences.js';
import { tablesOf, withSession } from './session.js';

// Prisma would make this, but cannot be asked to stop at an earlier migration.
const MIGRATIONS_TABLE = `CREATE TABLE _prisma_migrations (
  id VARCHAR(36) PRIMARY KEY, checksum VARCHAR(64) NOT NULL, finished_at TIMESTAMPTZ,
  migration_name VARCHAR(255) NOT NULL, logs TEXT, rolled_back_at TIMESTAMPTZ,
  started_at TIMESTAMPTZ NOT NULL DEFAULT now(), applied_steps_count INTEGER NOT NULL DEFAULT 0)`;

export interface Backup extends Header {
  path: string;
}

/** Gives an empty database the backup's schema and rows, then brings it up to this release. */
export async function load(url: string, backup: Backup, signal: AbortSignal): Promise<void> {
  await withSession(url, async (session) => {
    await session.query(MIGRATIONS_TABLE);
    for (const name of backup.migrations)
      await session.query(await readFile(join(MIGRATIONS, name, 'migration.sql'), 'utf8'));
    await fill(session, backup.path, signal);
  });
  const database = connect(url, () => undefined);
  await migrate(database, url).finally(() => database.close());
}

// Triggers would do again what the rows already show. Foreign keys are checked as they are put back.
async function fill(session: pg.Client, path: string, signal: AbortSignal): Promise<void> {
  const tables = await tablesOf(session);
  const names = [...tables.keys()];
  const { rows: keys } = await session.query<{ alter: string; name: string; rule: string }>(
    `SELECT 'ALTER TABLE ' || conrelid::regclass AS alter, quote_ident(conname) AS name,
            pg_get_constraintdef(oid) AS rule
     FROM pg_constraint WHERE contype = 'f' AND connamespace = current_schema()::regnamespace`,
  );
  const run = (...statements: string[]): Promise<unknown> => session.query(statements.join(';'));
  await run(
    'BEGIN',
    ...keys.map(({ alter, name }) => `${alter} DROP CONSTRAINT ${name}`),
    ...names.map((name) => `ALTER TABLE ${name} DISABLE TRIGGER USER`),
    `TRUNCATE ${names.join(', ')}`,
  );

  const strangers = new Set<string>();
  for await (const entry of readBackup(path)) {
    signal.throwIfAborted();
    if ('sequences' in entry) await advanceSequences(session, entry.sequences);
    if (!('table' in entry)) continue;
    const type = tables.get(entry.table);
    if (!type) strangers.add(entry.table);
    else
      await session.query(`INSERT INTO ${entry.table} SELECT * FROM unnest($1::${type}[])`, [
        entry.rows,
      ]);
  }

  await run(
    'DELETE FROM _prisma_migrations WHERE finished_at IS NULL',
    ...names.map((name) => `ALTER TABLE ${name} ENABLE TRIGGER USER`),
    ...keys.map(({ alter, name, rule }) => `${alter} ADD CONSTRAINT ${name} ${rule}`),
    `ANALYZE ${names.join(', ')}`,
    'COMMIT',
  );
  for (const name of strangers)
    print(printable(`Left out the table ${name}, which is not Tenure's.`));
}
