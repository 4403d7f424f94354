import type { Log } from '../../gateways/log.js';
import { Ledger } from '../../ledger/records/ledger.js';
import { connect, type Database } from '../../prisma/database.js';
import type { Lifetime } from '../process/lifetime.js';
import type { Settings } from '../process/settings.js';
import { SetupError } from '../process/setup-error.js';
import { migrate, pendingMigrations } from './migrate.js';
import { findDatabase } from './servers.js';

/** What every command is given. */
export interface Context {
  settings: Settings;
  lifetime: Lifetime;
  log: Log;
}

export async function openDatabase({ lifetime, log }: Context, url: string): Promise<Database> {
  const database = connect(url, (err) => log.warn({ err }, 'A database connection was lost'));
  lifetime.onStop(() => database.close());
  await database.pool.query('SELECT 1').catch((error: Error & { code?: string }) => {
    throw new SetupError(
      `The database at DATABASE_URL does not answer: ${error.message || error.code}.`,
    );
  });
  return database;
}

/** A ledger on a database that someone else keeps migrated. */
export async function openLedger(context: Context, url: string): Promise<Ledger> {
  const database = await openDatabase(context, url);
  if ((await pendingMigrations(database)).length > 0) {
    throw new SetupError('The database is older than this release. Run "tenure migrate" first.');
  }
  return new Ledger(database);
}

export async function openMigratedLedger(context: Context, url: string): Promise<Ledger> {
  const database = await openDatabase(context, url);
  await migrate(database, url);
  return new Ledger(database);
}

/** For a short command, whether or not Tenure is running. */
export async function borrowLedger(context: Context): Promise<Ledger> {
  const { url, startedHere } = await findDatabase(context.settings, context.lifetime);
  return startedHere ? openMigratedLedger(context, url) : openLedger(context, url);
}
