// Temporal starts workflows faster than a worker runs them. Left alone, an import would fill the
// terms queue, and the news of a payment or an edit would wait behind all of it.
import type { Client } from '@temporalio/client';
import { workflowIdOf } from '../domain/timeline/schedule.js';
import type { ClaimedRow } from '../ledger/records/outbox-claims.js';
import { PRIORITY } from '../ledger/records/outbox.js';

const PATIENCE_MS = 10_000;

/** Holds back bulk rows until a worker has reached the last ones. Other rows are never held. */
export class BulkPace {
  private waiting = false;
  /** Must be awaited before the connection closes, or a retry of the query would throw. */
  settled: Promise<void> = Promise.resolve();

  constructor(
    private readonly client: Client,
    private readonly wake: () => void,
  ) {}

  /** The lowest priority that may be delivered now. */
  get lowest(): number {
    return this.waiting ? PRIORITY.normal : PRIORITY.bulk;
  }

  follow(delivered: ClaimedRow[]): void {
    const last = delivered.findLast(
      ({ topic, priority }) => topic === 'term' && priority === PRIORITY.bulk,
    );
    if (!last) return;
    this.waiting = true;
    // A query is answered only after the workflow task that waits before it.
    const workflow = this.client.workflow.getHandle(workflowIdOf(last.subjectId));
    this.settled = this.client
      .withDeadline(Date.now() + PATIENCE_MS, () => workflow.query('timeline'))
      .catch(() => undefined)
      .then(() => {
        this.waiting = false;
        this.wake();
      });
  }
}
