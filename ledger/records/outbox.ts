import type { TermSignal } from '../../domain/timeline/schedule.js';
import { insert } from './insert.js';
import type { Change } from './ledger.js';

/**
 * A payment or a sign-in link goes first; work in bulk never holds up a single edit. `inbox` is a
 * Stripe event that has not been tried, and may need no workflow.
 */
export const PRIORITY = { inbox: -1, urgent: 0, normal: 1, bulk: 2 } as const;

const LONGEST_YIELD_MS = 120_000;

/** Each topic has a workflow, named in `workers/deliveries.ts`. */
export type Topic =
  | 'term'
  | 'message'
  | 'sign-in'
  | 'stripe-event'
  | 'import'
  | 'config'
  | 'announcement'
  | 'application'
  | 'statement'
  | 'member-groups'
  | 'crowd-groups'
  | 'webhook';

export interface OutboxRow {
  topic: Topic;
  subjectId: string;
  priority: keyof typeof PRIORITY;
  signal?: TermSignal;
  revision?: number;
  /** Within a priority, the nearest goes first. Until then it yields to a burst. By default, now. */
  deadline?: Date;
}

/** Tells workflows of a change, if and only if the change commits. */
export async function enqueue({ db }: Change, ...rows: OutboxRow[]): Promise<void> {
  await insert(
    db.outbox,
    rows.map((each) => ({ ...each, priority: PRIORITY[each.priority] })),
  );
}

/** The deadline for what follows from a sale: soon, and in time for each step that is to come. */
export function afterTheBurst({ now }: Change, ...steps: Date[]): Date {
  return new Date(Math.min(now.getTime() + LONGEST_YIELD_MS, ...steps.map(Number)));
}
