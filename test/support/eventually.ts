import { setTimeout } from 'node:timers/promises';

/** Waits until `check` stops throwing, and gives its result. */
export async function eventually<T>(
  check: () => Promise<T> | T,
  patienceMs = 45_000,
  everyMs = 100,
): Promise<T> {
  const deadline = Date.now() + patienceMs;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(everyMs);
    }
  }
}
