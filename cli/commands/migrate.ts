import { migrate } from '../parts/migrate.js';
import { openDatabase, type Context } from '../parts/open-ledger.js';
import { findDatabase } from '../parts/servers.js';
import { print } from '../process/print.js';

export async function migrateDatabase(context: Context): Promise<void> {
  const { url } = await findDatabase(context.settings, context.lifetime);
  const applied = await migrate(await openDatabase(context, url), url);
  print(...applied.map((name) => `Applied ${name}.`), 'The database is up to date.');
}
