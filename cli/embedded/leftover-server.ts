import { writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { SetupError } from '../process/setup-error.js';
import { folderIdentity, ignore, readIfPresent } from './files.js';
import { identify, isRunning, pidOf } from './process-identity.js';
import { waitUntil } from './wait-until.js';

const PATIENCE_MS = 10_000;

export async function recordServer(record: string, pid: number): Promise<void> {
  const server = identify(pid);
  if (server) await writeFile(record, `${server}+${await folderIdentity(dirname(record))}\n`);
}

/**
 * Ends the server of an earlier run, should it still be there. The caller must hold the data
 * folder. Returns the pid that the server had, once it is known to be gone.
 */
export async function endLeftoverServer(
  record: string,
  stopSignal: NodeJS.Signals,
): Promise<number | undefined> {
  const [server, folder] = (await readIfPresent(record))?.split('+') ?? [];
  if (!server) return undefined;
  const pid = pidOf(server);
  if (!isRunning(server)) return pid;
  if (folder !== (await folderIdentity(dirname(record)))) return undefined;

  for (const signal of [stopSignal, 'SIGKILL']) {
    try {
      process.kill(pid, signal);
    } catch (error) {
      ignore('ESRCH', 'EPERM')(error);
    }
    if (await waitUntil(() => !isRunning(server), PATIENCE_MS)) return pid;
  }
  throw new SetupError(
    `Process ${pid}, a server from an earlier run, will not stop. End it and start again.`,
  );
}
