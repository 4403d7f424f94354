const POLL_MS = 1000;

export interface Loop {
  wake: () => void;
  stop: () => Promise<void>;
}

/** Repeats `step` for as long as it finds work, and then waits. Polling finds leases that have run out. */
export function startLoop(step: () => Promise<boolean>, failed: (error: unknown) => void): Loop {
  let running = true;
  let wake = (): void => undefined;

  async function run(): Promise<void> {
    while (running) {
      const woken = new Promise<void>((resolve) => (wake = resolve));
      if (await step().catch(failed)) continue;
      const timer = setTimeout(wake, POLL_MS);
      await woken;
      clearTimeout(timer);
    }
  }

  // In a later turn, so that `step` may use the loop.
  const finished = Promise.resolve().then(run);
  return {
    wake: () => wake(),
    stop: () => {
      running = false;
      wake();
      return finished;
    },
  };
}
