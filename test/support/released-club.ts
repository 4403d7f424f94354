// The club that a release filled with one of everything, opened by today's code.
import { readFileSync } from 'node:fs';
import { migrate } from '../../cli/parts/migrate.js';
import { connect } from '../../prisma/database.js';
import { manifestOf, PUBLIC_URL, readRecorded } from '../upgrade/recordings.js';
import { newDatabase, lastingDatabaseUrl } from './database.js';
import { officeOn } from './office.js';

// Migrating takes seconds, so a test file does it once and copies the result.
const templates = new Map<string, Promise<string>>();

async function loadAndMigrate(release: string) {
  const url = await lastingDatabaseUrl('template0');
  const database = connect(url, () => {});
  try {
    for (const name of Object.keys(manifestOf(release).migrations).sort())
      await database.pool.query(readFileSync(`prisma/migrations/${name}/migration.sql`, 'utf8'));
    await database.pool.query(readRecorded(release, 'database.sql.br'));
    await migrate(database, url);
  } finally {
    await database.close();
  }
  return new URL(url).pathname.slice(1);
}

/** A new database with the release's data, migrated to today's schema. */
export async function releasedDatabase(release: string) {
  if (!templates.has(release)) templates.set(release, loadAndMigrate(release));
  return newDatabase(await templates.get(release));
}

/** An office on that database, with its clock where the recording stopped. */
export async function openReleasedClub(release: string, services = {}) {
  const database = await releasedDatabase(release);
  const { now, timeZone } = manifestOf(release);
  const office = await officeOn(database, timeZone, { publicUrl: PUBLIC_URL, ...services });
  office.on(now);
  return office;
}
