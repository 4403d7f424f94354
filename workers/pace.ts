// Temporal starts workflows faster than a worker runs them. Left alone, an import or a burst of
// sales would fill the terms queue, and the news of an edit would wait behind all of it.
import type { Client } from '@temporalio/client';
import { workflowIdOf } from '../domain/timeline/schedule.js';
import type { ClaimedRow } from '../ledger/records/outbox-claims.js';

const PATIENCE_MS = 10_000;
// About half a second's work.
const TERMS_AHEAD = 16;

/** Says when a worker has reached the last rows that were passed on. */
export class Pace {
  isAhead = false;
  /** Must be awaited before the connection closes, or a retry of the query would throw. */
  settled: Promise<void> = Promise.resolve();
  private passedOn = 0;

  constructor(
    private readonly client: Client,
    private readonly wake: () => void,
  ) {}

  follow(delivered: ClaimedRow[]): void {
    const terms = delivered.filter(({ topic }) => topic === 'term');
    const last = terms.at(-1);
    this.passedOn += terms.length;
    if (!last || this.isAhead || this.passedOn < TERMS_AHEAD) return;
    this.passedOn = 0;
    this.isAhead = true;
    // A query is answered only after the workflow task that waits before it.
    const workflow = this.client.workflow.getHandle(workflowIdOf(last.subjectId));
    this.settled = this.client
      .withDeadline(Date.now() + PATIENCE_MS, () => workflow.query('timeline'))
      .catch(() => undefined)
      .then(() => {
        this.isAhead = false;
        this.wake();
      });
  }
}
