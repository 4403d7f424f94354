import { isCancellation, log, proxyActivities } from '@temporalio/workflow';
import type { MailActivities } from '../../activities/mail.js';
import { QUEUES } from '../queues.js';
import { MAIL_WORK } from '../retries.js';
import type { News } from './news.js';

/** Sends a term's messages without waiting for them, so a mail outage never delays the cutoff. */
export class Postbag {
  private readonly underWay = new Set<string>();

  constructor(private readonly news: News) {}

  send({ messageId, label }: { messageId: string; label: string }, revision: number): void {
    const key = `${messageId}/${revision}`;
    if (this.underWay.has(key)) return;
    this.underWay.add(key);
    proxyActivities<MailActivities>({ ...MAIL_WORK, taskQueue: QUEUES.mail, summary: label })
      .sendPlanned(messageId, revision)
      // The activity may meet a change whose signal is still on its way.
      .then((current) => this.news.hear(current))
      .catch((error: unknown) => {
        if (!isCancellation(error)) log.error('A message was abandoned', { messageId, error });
      })
      .finally(() => this.underWay.delete(key));
  }

  isEmpty(): boolean {
    return this.underWay.size === 0;
  }
}
