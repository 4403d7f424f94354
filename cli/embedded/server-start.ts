import { setTimeout as sleep } from 'node:timers/promises';
import { SetupError } from '../process/setup-error.js';
import { spawnServer, type ServerCommand, type ServerProcess } from './server-process.js';
import { waitUntil } from './wait-until.js';

// Recovery after a crash can take minutes on a slow disk.
const READY_TIMEOUT_MS = 300_000;
const ATTEMPTS = 10;

// Another program took a port first, or processes of a killed PostgreSQL have yet to notice.
const PASSING_TROUBLE = /address already in use|shared memory block .* is still in use/i;

class PassingFailure extends SetupError {}

export interface StartSteps {
  isReady(server: ServerProcess): boolean | Promise<boolean>;
  prepare(): Promise<void>;
}

/** Resolves with a server that is ready and prepared, or rejects leaving nothing running. */
export async function startServer(
  command: ServerCommand,
  steps: StartSteps,
): Promise<ServerProcess> {
  const server = await spawnServer(command);
  try {
    const settled = await waitUntil(
      () => server.hasExited() || steps.isReady(server),
      READY_TIMEOUT_MS,
    );
    if (!settled || server.hasExited()) throw server.failure('did not start');
    await steps.prepare();
    return server;
  } catch (error) {
    await server.stop();
    if (PASSING_TROUBLE.test(server.output())) {
      throw new PassingFailure(server.failure('did not start').message);
    }
    if (error instanceof SetupError) throw error;
    const [reason] = (error as Error).message.split('\n');
    throw new SetupError(`${command.title} started but cannot be used: ${reason}`, {
      cause: error,
    });
  }
}

export async function retryPassingFailures<T>(start: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await start();
    } catch (error) {
      if (!(error instanceof PassingFailure) || attempt === ATTEMPTS) throw error;
      await sleep(attempt * 200);
    }
  }
}
