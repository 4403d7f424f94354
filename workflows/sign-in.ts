import { proxyActivities } from '@temporalio/workflow';
import type { MailActivities } from '../activities/mail.js';
import { QUEUES } from './scheduling/queues.js';
import { MAIL_WORK } from './scheduling/retries.js';

const { sendSignIn } = proxyActivities<MailActivities>({ ...MAIL_WORK, taskQueue: QUEUES.signIn });

export async function signIn(linkId: string): Promise<void> {
  await sendSignIn(linkId);
}
