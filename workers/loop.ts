import { setTimeout } from 'node:timers/promises';

const POLL_MS = 1000;

export interface Loop {
  wake: () => void;
  stop: () => Promise<void>;
}

/** Repeats `step` for as long as it finds work, and then waits. Polling finds leases that have run out. */
export function startLoop(step: () => Promise<boolean>, failed: (error: unknown) => void): Loop {
  let running = true;
  let alarm = new AbortController();

  async function run(): Promise<void> {
    while (running) {
      alarm = new AbortController();
      if (await step().catch(failed)) continue;
      await setTimeout(POLL_MS, null, { signal: alarm.signal }).catch(() => null);
    }
  }

  // In a later turn, so that `step` may use the loop.
  const finished = Promise.resolve().then(run);
  return {
    wake: () => alarm.abort(),
    stop: () => {
      running = false;
      alarm.abort();
      return finished;
    },
  };
}
