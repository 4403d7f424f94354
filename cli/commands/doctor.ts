// It starts nothing and changes nothing.
import { Ledger } from '../../ledger/records/ledger.js';
import { checkBacklog } from '../doctor/backlog.js';
import { checkBooks } from '../doctor/books.js';
import { checkDatabase, checkMigrations } from '../doctor/database.js';
import { findingsAbout, type Finding } from '../doctor/finding.js';
import { checkAdminKey, checkMailKey, checkStripeKey, checkWebhookSecret } from '../doctor/keys.js';
import { checkNamespace, checkWorkers } from '../doctor/temporal.js';
import { openDatabase, type Context } from '../parts/open-ledger.js';
import { openTemporal } from '../parts/open-temporal.js';
import { reachTemporal } from '../parts/prepare-namespace.js';
import { knownServers } from '../parts/servers.js';
import { print } from '../process/print.js';

export async function doctor(context: Context): Promise<void> {
  const { settings } = context;
  const { databaseUrl, temporalAddress } = await knownServers(settings);
  const groups = await Promise.all([
    examine('Database', 'DATABASE_URL', databaseUrl, (url) => examineDatabase(context, url)),
    examine('Temporal', 'TEMPORAL_ADDRESS', temporalAddress, (at) => examineTemporal(context, at)),
    checkAdminKey(settings),
    Promise.resolve(checkWebhookSecret(settings)),
    checkStripeKey(settings),
    checkMailKey(settings),
  ]);
  const findings = groups.flat();
  for (const { level, subject, fact, remedy } of findings) {
    print(`${level.padEnd(8)}${subject.padEnd(17)}${fact}`);
    if (remedy) print(`${''.padEnd(25)}${remedy}`);
  }
  if (findings.some(({ level }) => level === 'FAILED')) process.exitCode = 1;
}

/** A server that does not answer is one finding, and keeps no other check from being made. */
async function examine(
  subject: string,
  setting: string,
  address: string | undefined,
  checks: (address: string) => Promise<Finding[]>,
): Promise<Finding[]> {
  const { fail } = findingsAbout(subject);
  if (!address)
    return [fail('The embedded server is not running.', `Run "tenure start", or set ${setting}.`)];
  return checks(address).catch((error: Error) => [
    fail(error.message, `Check ${setting} and its credentials, and that the server is running.`),
  ]);
}

async function examineDatabase(context: Context, url: string): Promise<Finding[]> {
  const database = await openDatabase(context, url);
  const [server, migrations] = [await checkDatabase(database), await checkMigrations(database)];
  if (migrations.level !== 'ok') return [server, migrations];
  const reading = await new Ledger(database).read();
  return [server, migrations, ...(await checkBacklog(reading)), await checkBooks(reading)];
}

async function examineTemporal(context: Context, address: string): Promise<Finding[]> {
  const temporal = openTemporal(context, address);
  await reachTemporal(temporal);
  return [await checkNamespace(temporal), await checkWorkers(temporal)];
}
