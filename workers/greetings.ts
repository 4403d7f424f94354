// Every sale has its welcome or thanks, and a workflow for each would double Temporal's work. So
// they get a first try here. One that does not go out gets a workflow, which retries it.
import { setTimeout } from 'node:timers/promises';
import { ApplicationFailure, msToNumber } from '@temporalio/common';
import type { Log } from '../gateways/log.js';
import type { Ledger } from '../ledger/records/ledger.js';
import {
  extendLeases,
  handToWorkflow,
  removeOutboxRows,
  type ClaimedRow,
} from '../ledger/records/outbox-claims.js';
import { PRIORITY } from '../ledger/records/outbox.js';

export interface NoticeSender {
  send(messageId: string): Promise<void>;
  atOnce: number;
}

const RENEWAL_MS = 2000;
const GRACE_MS = 10_000;

export class Greetings {
  private readonly underWay = new Map<ClaimedRow, Promise<void>>();
  private readonly renewal = setInterval(() => void this.keepLeases(), RENEWAL_MS);

  constructor(
    private readonly ledger: Ledger,
    private readonly log: Log,
    private readonly sender: NoticeSender,
  ) {}

  /** False for any other row, and when the provider is behind. Those get a workflow at once. */
  take(row: ClaimedRow): boolean {
    const isNew = row.topic === 'message' && row.priority === PRIORITY.normal && row.attempts === 1;
    if (!isNew || this.underWay.size >= this.sender.atOnce) return false;
    const work = this.sender
      .send(row.subjectId)
      .then(
        () => removeOutboxRows(this.ledger, [row]),
        (error: unknown) => handToWorkflow(this.ledger, row, waitAfter(error)),
      )
      .catch(this.failed)
      .finally(() => this.underWay.delete(row));
    this.underWay.set(row, work);
    return true;
  }

  /** One that is still unanswered goes to a workflow when its lease runs out. */
  async stop(): Promise<void> {
    await Promise.race([
      Promise.all(this.underWay.values()),
      setTimeout(GRACE_MS, null, { ref: false }),
    ]);
    clearInterval(this.renewal);
  }

  private async keepLeases(): Promise<void> {
    if (this.underWay.size > 0)
      await extendLeases(this.ledger, [...this.underWay.keys()]).catch(this.failed);
  }

  private readonly failed = (err: unknown): void =>
    this.log.warn({ err }, 'The relay cannot write to the outbox');
}

/** As long as the activity would have waited, such as until a quota is renewed. */
function waitAfter(error: unknown): number {
  return msToNumber((error instanceof ApplicationFailure && error.nextRetryDelay) || '1 second');
}
