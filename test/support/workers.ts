import { Runtime } from '@temporalio/worker';
import { installRuntime } from '../../workers/runtime.js';
import { startWorkers } from '../../workers/workers.js';
import { log } from './api.js';
import { closeLater } from './cleanup.js';

/**
 * Call it just before a native connection, a test server or a replay. The runtime's log forwarding
 * keeps the process alive, and the SDK shuts it down only when the last of those is closed.
 */
export function needRuntime() {
  if (!(Runtime as any)._instance) installRuntime(log);
}

/** The product's own workers, in this process. The caller stops them. */
export function startTestWorkers(options) {
  const defaults = {
    namespace: 'default',
    bundlePath: process.env.TEST_BUNDLE,
    log,
    mailer: null,
    stripe: null,
  };
  return startWorkers({ ...defaults, ...options });
}

export async function runWorkers(options) {
  const workers = await startTestWorkers(options);
  closeLater(() => workers.stop());
  return workers;
}
