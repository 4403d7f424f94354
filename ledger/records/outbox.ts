import type { TermSignal } from '../../domain/timeline/schedule.js';
import type { Change } from './ledger.js';

/** A payment or a sign-in link goes first; work in bulk never holds up a single edit. */
export const PRIORITY = { urgent: 0, normal: 1, bulk: 2 } as const;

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
  /** Within a priority, the nearest goes first. By default, now. */
  deadline?: Date;
}

/** Tells workflows of a change, if and only if the change commits. */
export async function enqueue({ db }: Change, ...rows: OutboxRow[]): Promise<void> {
  await db.outbox.createMany({
    data: rows.map((each) => ({ ...each, priority: PRIORITY[each.priority] })),
  });
}
