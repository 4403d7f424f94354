import { setTimeout as sleep } from 'node:timers/promises';

/** False when the time ran out first. */
export async function waitUntil(
  check: () => boolean | Promise<boolean>,
  timeoutMs: number,
): Promise<boolean> {
  const deadline = performance.now() + timeoutMs;
  while (!(await check())) {
    if (performance.now() > deadline) return false;
    await sleep(25);
  }
  return true;
}
