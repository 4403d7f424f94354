import { Resend } from 'resend';
import type { MailerSettings } from './mailer.js';

/** Sends nothing. A key that may only send is told so, which shows that Resend knows it. */
export async function checkMailKey({
  apiKey,
  baseUrl,
  timeoutMs,
}: MailerSettings): Promise<'known' | 'refused' | 'unanswered'> {
  const { error } = await new Resend(apiKey, { baseUrl }).get('/domains', {
    signal: AbortSignal.timeout(timeoutMs),
  });
  if (!error || error.name === 'restricted_api_key') return 'known';
  return [400, 401, 403].includes(error.statusCode ?? 0) ? 'refused' : 'unanswered';
}
