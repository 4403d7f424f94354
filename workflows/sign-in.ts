import { proxyActivities } from '@temporalio/workflow';
import type { MailActivities } from '../activities/mail.js';
import { MAIL_WORK } from './retries.js';

// It stays on the urgent queue: someone is waiting, and a burst of welcomes must not come first.
const { sendSignIn } = proxyActivities<MailActivities>(MAIL_WORK);

export async function signIn(linkId: string): Promise<void> {
  await sendSignIn(linkId);
}
