import { setFlagsFromString } from 'node:v8';
import { createLog } from '../gateways/log.js';
import { Lifetime } from './process/lifetime.js';
import type { Context } from './parts/open-ledger.js';
import { readSettings } from './process/settings.js';

/** Runs a command with the settings, and stops whatever it started when it ends. */
export function run(
  command: (context: Context) => Promise<void>,
  defaults: NodeJS.ProcessEnv = {},
): Promise<void> {
  // Where memory is plentiful, V8 lets garbage pile up to four times the live heap. A long import
  // would take hundreds of megabytes that it does not need.
  setFlagsFromString('--heap-growing-percent=25');
  // V8 can take a busy route's objects for long-lived. Each would then keep its whole request.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // For the workflows' threads, which start later. Each would keep tens of megabytes for new objects.
  setFlagsFromString('--max-semi-space-size=4');
  // Optimising Prisma's query compiler takes 70 MB and more time than it saves, since plans are cached.
  setFlagsFromString('--no-wasm-tier-up --no-wasm-dynamic-tiering');
  const settings = readSettings({ ...defaults, ...process.env });
  return Lifetime.run((lifetime) =>
    command({ settings, lifetime, log: createLog(settings.LOG_LEVEL) }),
  ).finally(exitSoon);
}

// After an outage, Temporal's native runtime can keep alive a process that has nothing left to do.
function exitSoon(): void {
  process.stdout.write('', () => setTimeout(() => process.exit(), 5000).unref());
}
