import { isCancellation, log, proxyActivities } from '@temporalio/workflow';
import type { MailActivities } from '../../activities/mail.js';
import { QUEUES } from '../scheduling/queues.js';
import { MAIL_WORK } from '../scheduling/retries.js';
import type { TermSignals } from './signals.js';

/** Sends a term's messages without waiting for them, so a mail outage never delays the cutoff. */
export class MailInFlight {
  private readonly underWay = new Set<string>();

  constructor(private readonly signals: TermSignals) {}

  send({ messageId, label }: { messageId: string; label: string }, revision: number): void {
    const key = `${messageId}/${revision}`;
    if (this.underWay.has(key)) return;
    this.underWay.add(key);
    proxyActivities<MailActivities>({ ...MAIL_WORK, taskQueue: QUEUES.mail, summary: label })
      .sendPlanned(messageId, revision)
      // The activity may meet a change whose signal is still on its way.
      .then((current) => this.signals.hear({ revision: current }))
      .catch((error: unknown) => {
        if (!isCancellation(error)) log.error('A message was abandoned', { messageId, error });
      })
      .finally(() => this.underWay.delete(key));
  }

  isEmpty(): boolean {
    return this.underWay.size === 0;
  }
}
