import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { SetupError } from '../process/setup-error.js';
import { recordServer } from './leftover-server.js';
import { lastComplaint, openLog } from './server-log.js';
import { waitUntil } from './wait-until.js';

const STOP_TIMEOUT_MS = 30_000;
const STRAGGLER_TIMEOUT_MS = 5_000;

// The shell becomes the server, leaving a watcher on descriptor 3, which closes however this
// process ends. The watcher signals its own process group, which holds nothing but the server.
const TETHER = '(read -r _ <&3; kill -s "$0" 0; exit 0) & exec "$@"';

export interface ServerCommand {
  title: string;
  /** Names the log and the pid record in the data folder. */
  name: string;
  dataDir: string;
  argv: string[];
  cwd: string;
  env: Record<string, string | undefined>;
  stopSignal: 'SIGINT' | 'SIGTERM';
  account?: { uid: number; gid: number };
}

export interface ServerProcess {
  pid: number;
  /** The exit code, or the signal that ended it. */
  exited: Promise<number | string>;
  died: Promise<Error>;
  hasExited(): boolean;
  output: () => string;
  failure(what: string): SetupError;
  stop: () => Promise<void>;
}

export function recordOf({ dataDir, name }: Pick<ServerCommand, 'dataDir' | 'name'>): string {
  return join(dataDir, `${name}.process`);
}

/** Runs a server out of reach of the terminal's Ctrl-C, but for no longer than this process. */
export async function spawnServer(command: ServerCommand): Promise<ServerProcess> {
  const log = openLog(join(command.dataDir, `${command.name}.log`));
  const child = spawn('/bin/sh', ['-c', TETHER, command.stopSignal.slice(3), ...command.argv], {
    cwd: command.cwd,
    env: command.env,
    ...command.account,
    detached: true,
    stdio: ['ignore', log.fd, log.fd, 'pipe'],
  });
  const exited = new Promise<number | string>((resolve) => {
    child.once('exit', (code, signal) => resolve(code ?? String(signal)));
  });
  await once(child, 'spawn').catch((error: unknown) => {
    log.close();
    throw error;
  });
  void exited.then(() => log.close());
  const pid = child.pid as number;
  const tether = (child.stdio[3] as Socket).on('error', () => tether.destroy()).resume();
  void exited.then(() => tether.end());

  function failure(what: string): SetupError {
    const complaint = lastComplaint(log.read());
    return new SetupError(
      `${command.title} ${what}${complaint && `: ${complaint}`}. See ${log.path}.`,
    );
  }

  async function shutDown(): Promise<void> {
    child.kill(command.stopSignal);
    const impatience = setTimeout(() => child.kill('SIGKILL'), STOP_TIMEOUT_MS);
    await exited;
    clearTimeout(impatience);
    // Every descendant inherits the tether, so it closes when the last of them has gone.
    await waitUntil(() => tether.closed, STRAGGLER_TIMEOUT_MS);
    tether.destroy();
    // After a violent end, the next start needs the record to tell whose lock files are left.
    if (child.exitCode === 0) await rm(recordOf(command), { force: true });
  }

  let stopping: Promise<void> | undefined;
  const stop = (): Promise<void> => (stopping ??= shutDown());
  const died = new Promise<Error>((resolve) => {
    void exited.then((how) => {
      if (stopping) return;
      resolve(
        new SetupError(
          `${command.title} stopped unexpectedly (${typeof how === 'number' ? `exit code ${how}` : how}). See ${log.path}.`,
        ),
      );
    });
  });
  const hasExited = (): boolean => child.exitCode !== null || child.signalCode !== null;

  await recordServer(recordOf(command), pid).catch(async (error: unknown) => {
    await stop();
    throw error;
  });
  return { pid, exited, died, hasExited, output: log.read, failure, stop };
}
