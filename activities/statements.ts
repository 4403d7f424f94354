import { matchUnread } from '../ledger/statements/match-lines.js';
import type { Dependencies } from './dependencies.js';

export interface StatementActivities {
  /** Gives true when no line is left to match. */
  matchSomeLines(): Promise<boolean>;
}

// Long enough to keep the history short, and short enough to share a worker with an import.
const TURN_MS = 3000;

export function statementActivities({ ledger }: Dependencies): StatementActivities {
  return { matchSomeLines: () => matchUnread(ledger, Date.now() + TURN_MS) };
}
