import { finishConfig } from '../ledger/config/finish-config.js';
import type { Dependencies } from './dependencies.js';

export interface ConfigActivities {
  /** Gives true when nothing is left. */
  finishSomeConfig(): Promise<boolean>;
}

// Short enough for a worker that is told to stop to finish it.
const STINT_MS = 5000;

export function configActivities({ ledger }: Dependencies): ConfigActivities {
  return { finishSomeConfig: () => finishConfig(ledger, Date.now() + STINT_MS) };
}
