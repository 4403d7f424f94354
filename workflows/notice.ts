import { proxyActivities } from '@temporalio/workflow';
import type { MailActivities } from '../activities/mail.js';
import { QUEUES } from './scheduling/queues.js';
import { MAIL_WORK } from './scheduling/retries.js';

const { sendNotice } = proxyActivities<MailActivities>({ ...MAIL_WORK, taskQueue: QUEUES.notices });

/** One message that goes out now, however long the provider takes to accept it. */
export async function notice(messageId: string): Promise<void> {
  await sendNotice(messageId);
}
