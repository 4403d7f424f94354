import { stat } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { writeBackup } from '../backup/backup-file.js';
import { tablesOf, withSession } from '../backup/session.js';
import { snapshotOf } from '../backup/snapshot.js';
import { exists } from '../embedded/files.js';
import type { Context } from '../parts/open-ledger.js';
import { findDatabase } from '../parts/servers.js';
import { print } from '../process/print.js';
import type { Settings } from '../process/settings.js';
import { SetupError } from '../process/setup-error.js';

export async function backup({ settings, lifetime }: Context, target = '.'): Promise<void> {
  // A scheduler must not take an interrupted backup for one that was made.
  process.exitCode = 1;
  const found = await stat(target).catch(() => undefined);
  const folder = target.endsWith('/') ? target : dirname(target);
  if (!(await exists(folder))) throw new SetupError(`There is no folder ${folder}.`);
  const path = resolve(target, found?.isDirectory() ? `tenure-${timestamp()}.backup` : '');
  if (await exists(path)) throw new SetupError(`${path} exists. Give another name, or a folder.`);
  await requireDatabase(settings);

  const { url } = await findDatabase(settings, lifetime);
  if (!(await backUp(url, path, lifetime.signal)))
    throw new SetupError('The database has nothing of Tenure in it, so no backup was made.');
  print(`Saved ${path}.`);
  process.exitCode = 0;
}

export async function requireDatabase({ DATABASE_URL, TENURE_DATA_DIR }: Settings): Promise<void> {
  if (DATABASE_URL || (await exists(join(TENURE_DATA_DIR, 'postgres')))) return;
  throw new SetupError(
    `There is no database in ${TENURE_DATA_DIR}. Set TENURE_DATA_DIR or DATABASE_URL.`,
  );
}

/** False if the database was never migrated, and so has nothing to save. */
export function backUp(url: string, path: string, signal: AbortSignal): Promise<boolean> {
  return withSession(url, async (session) => {
    if (!(await tablesOf(session)).has('_prisma_migrations')) return false;
    await writeBackup(path, snapshotOf(session), signal);
    return true;
  });
}

/** Such as 20270721_143005, in UTC. */
export function timestamp(): string {
  return new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '_');
}
