// Finds PostgreSQL and Temporal: from the settings, from a running `tenure start`, or by starting them.
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { claimDataFolder } from '../embedded/data-folder.js';
import { readIfPresent } from '../embedded/files.js';
import { startPostgres } from '../embedded/postgres.js';
import { identify, isRunning } from '../embedded/process-identity.js';
import { findTemporalBinary } from '../embedded/temporal-binary.js';
import { startTemporal } from '../embedded/temporal.js';
import type { Lifetime } from '../process/lifetime.js';
import { publicUrlOf, type Settings } from '../process/settings.js';
import { SetupError } from '../process/setup-error.js';
import { showProgress } from '../process/show-progress.js';

export interface Servers {
  databaseUrl: string;
  temporalAddress: string;
  temporalUiUrl: string | null;
  /** Of the `tenure start` that runs in the data folder. */
  publicUrl?: string;
}

export async function holdDataFolder(settings: Settings, lifetime: Lifetime): Promise<void> {
  const folder = await claimDataFolder(settings.TENURE_DATA_DIR);
  lifetime.onStop(() => folder.release());
}

/** Starts whichever server the settings do not name. The caller holds the data folder. */
export async function startServers(settings: Settings, lifetime: Lifetime): Promise<Servers> {
  const databaseUrl =
    settings.DATABASE_URL ??
    (await showProgress('Starting PostgreSQL', startEmbeddedPostgres(settings, lifetime)));
  const temporal = settings.TEMPORAL_ADDRESS
    ? null
    : await startEmbeddedTemporal(settings, lifetime);
  const embedded = {
    databaseUrl: settings.DATABASE_URL ? undefined : databaseUrl,
    temporalAddress: temporal?.address,
    temporalUiUrl: temporal?.uiUrl,
    publicUrl: publicUrlOf(settings),
  };
  await writeFile(
    recordOf(settings),
    JSON.stringify({ ...embedded, owner: identify(process.pid) }),
    { mode: 0o600 },
  );
  lifetime.onStop(() => rm(recordOf(settings), { force: true }));
  return findServers(settings);
}

/** For a part that runs beside others, and so starts no server of its own. */
export async function findServers(settings: Settings): Promise<Servers> {
  const { databaseUrl, temporalAddress, temporalUiUrl = null } = await knownServers(settings);
  if (databaseUrl && temporalAddress) return { databaseUrl, temporalAddress, temporalUiUrl };
  const missing = databaseUrl ? 'TEMPORAL_ADDRESS' : 'DATABASE_URL';
  throw new SetupError(`Set ${missing}, or run "tenure start" with the same data folder first.`);
}

/** For a short command. With Tenure stopped, it runs the embedded database for as long as it needs. */
export async function findDatabase(
  settings: Settings,
  lifetime: Lifetime,
): Promise<{ url: string; startedHere: boolean }> {
  const { databaseUrl } = await knownServers(settings);
  if (databaseUrl) return { url: databaseUrl, startedHere: false };
  await holdDataFolder(settings, lifetime);
  return { url: await startEmbeddedPostgres(settings, lifetime), startedHere: true };
}

export async function knownServers(settings: Settings): Promise<Partial<Servers>> {
  const text = await readIfPresent(recordOf(settings)).catch(() => undefined);
  const record = JSON.parse(text || '{}') as Partial<Servers> & { owner?: string };
  const running: Partial<Servers> = record.owner && isRunning(record.owner) ? record : {};
  return {
    databaseUrl: settings.DATABASE_URL ?? running.databaseUrl,
    temporalAddress: settings.TEMPORAL_ADDRESS ?? running.temporalAddress,
    temporalUiUrl: settings.TEMPORAL_UI_URL ?? running.temporalUiUrl,
    publicUrl: running.publicUrl,
  };
}

function recordOf({ TENURE_DATA_DIR }: Settings): string {
  return join(TENURE_DATA_DIR, 'servers.json');
}

async function startEmbeddedPostgres(settings: Settings, lifetime: Lifetime): Promise<string> {
  const server = await startPostgres({ dataDir: settings.TENURE_DATA_DIR });
  own(server, lifetime);
  return server.url;
}

async function startEmbeddedTemporal(
  settings: Settings,
  lifetime: Lifetime,
): Promise<{ address: string; uiUrl: string }> {
  const binary = await showProgress(
    'Fetching Temporal',
    findTemporalBinary('temporal', settings.TENURE_TEMPORAL_BIN),
  );
  const server = await showProgress(
    'Starting Temporal',
    startTemporal({
      dataDir: settings.TENURE_DATA_DIR,
      namespace: settings.TEMPORAL_NAMESPACE,
      binary,
    }),
  );
  own(server, lifetime);
  return server;
}

function own(server: { stop(): Promise<void>; died: Promise<Error> }, lifetime: Lifetime): void {
  lifetime.watch(server.died.then((error) => Promise.reject(error)));
  lifetime.onStop(() => server.stop());
}
