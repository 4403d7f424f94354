import { condition } from '@temporalio/workflow';

// Temporal cuts longer timers short without a word.
const LONGEST_TIMER_MS = 99 * 365 * 86_400_000;

/** Gives true when the time has come, and false when `interrupted` came first. */
export async function sleepUntil(
  { at, label }: { at: string; label: string },
  interrupted: () => boolean,
): Promise<boolean> {
  const due = Date.parse(at);
  while (Date.now() < due && !interrupted()) {
    await condition(interrupted, Math.min(due - Date.now(), LONGEST_TIMER_MS), { summary: label });
  }
  return !interrupted();
}
