import { createHash } from 'node:crypto';
import { Resend, type ErrorResponse } from 'resend';
import type { MailOutcome } from '../../domain/messages/outcome.js';
import type { Letter } from '../../domain/messages/render.js';

export interface MailerSettings {
  apiKey: string;
  baseUrl?: string;
  from: string;
  perSecond: number;
  timeoutMs: number;
}

export interface Mail extends Letter {
  id: string;
  to: string;
  replyTo?: string;
}

export interface Mailer {
  perSecond: number;
  send(mail: Mail): Promise<MailOutcome>;
}

export function createMailer({
  apiKey,
  baseUrl,
  from,
  perSecond,
  timeoutMs,
}: MailerSettings): Mailer {
  const resend = new Resend(apiKey, { baseUrl });
  return {
    perSecond,
    async send({ id, to, replyTo, subject, text, html, optOutUrl }) {
      // Resend refuses a key that comes again with other words, so new words get a new key.
      const wording = createHash('sha256')
        .update(JSON.stringify([to, subject, text, html]))
        .digest('hex');
      const { data, error, headers } = await resend.emails.send(
        { from, to, replyTo, subject, text, html, headers: oneClick(optOutUrl) },
        { idempotencyKey: `${id}/${wording.slice(0, 16)}`, signal: AbortSignal.timeout(timeoutMs) },
      );
      // The SDK reports every failure here, even a lost connection, and never throws.
      return error ? outcomeOf(error, headers) : { kind: 'sent', providerId: data.id };
    },
  };
}

// RFC 8058: mail programs show their own button, which posts to the address.
function oneClick(url: string | null): Record<string, string> | undefined {
  return url
    ? { 'List-Unsubscribe': `<${url}>`, 'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click' }
    : undefined;
}

function outcomeOf(
  { name, statusCode, message }: ErrorResponse,
  headers: Record<string, string> | null,
): MailOutcome {
  const error = `${name}: ${String(message).replace(/\bre_\w+/g, '[key]')}`.slice(0, 500);
  if (statusCode === null || name === 'concurrent_idempotent_requests')
    return { kind: 'unanswered', error };
  if (name === 'daily_quota_exceeded' || name === 'monthly_quota_exceeded') {
    return { kind: 'refused', error, retryAfterSeconds: 3600, needsOperator: true };
  }
  if (statusCode === 401 || statusCode === 403)
    return { kind: 'refused', error, needsOperator: true };
  if (statusCode === 429) {
    const wait = Number(headers?.['retry-after']);
    return { kind: 'refused', error, retryAfterSeconds: wait > 0 ? Math.min(wait, 3600) : 1 };
  }
  return [400, 409, 422].includes(statusCode)
    ? { kind: 'rejected', error }
    : { kind: 'refused', error };
}
