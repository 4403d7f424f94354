import { Resend, type ErrorResponse } from 'resend';
import type { MailOutcome } from '../../domain/messages/outcome.js';
import { isBatch, type MailAnswer } from '../../domain/messages/request.js';
import { oneClickHeaders, type Mailer, type MailSettings } from '../mailer.js';

export interface ResendSettings extends MailSettings {
  apiKey: string;
  baseUrl?: string;
}

export function createMailer({ apiKey, baseUrl, ...settings }: ResendSettings): Mailer {
  const resend = new Resend(apiKey, { baseUrl });
  const signal = (): AbortSignal => AbortSignal.timeout(settings.timeoutMs);
  return {
    ...settings,
    name: 'Resend',
    mostInRequest: 100,
    isIdempotent: true,

    // The SDK reports every failure in its answer, even a lost connection, and never throws.
    async send(request) {
      const emails = request.mails.map(({ from, to, replyTo, subject, text, html, optOutUrl }) => ({
        ...{ from, to, replyTo: replyTo ?? undefined, subject, text, html },
        headers: oneClickHeaders(optOutUrl),
      }));
      const options = { idempotencyKey: request.key, signal: signal() };
      const [only] = emails;
      if (only && !isBatch(request)) {
        const { data, error, headers } = await resend.emails.send(only, options);
        return error ? answerTo(error, headers) : [{ kind: 'sent', providerId: data.id }];
      }
      const { data, error, headers } = await resend.batch.send(emails, {
        ...options,
        batchValidation: 'permissive',
      });
      if (error) return answerTo(error, headers);
      // The ids are of those that were taken, in order.
      const ids = data.data.map(({ id }) => id);
      return emails.map((_, at) => {
        const fault = (data.errors as typeof data.errors | undefined)?.find(
          ({ index }) => index === at,
        );
        return fault
          ? faultOf('validation_error', fault.message)
          : { kind: 'sent', providerId: ids.shift() ?? null };
      });
    },

    async check() {
      const { error } = await resend.get('/domains', { signal: signal() });
      // A key that may only send is told so with a 401. One that is not active has the same name, and a 403.
      if (!error || (error.name === 'restricted_api_key' && error.statusCode === 401)) return null;
      const trouble = [400, 401, 403].includes(error.statusCode ?? 0) ? 'key' : 'outage';
      return { trouble, error: inWords(error.name, error.message) };
    },
  };
}

function inWords(name: string, message: unknown): string {
  return `${name}: ${String(message).replace(/\bre_\w+/g, '[key]')}`.slice(0, 500);
}

function answerTo(
  { name, statusCode, message }: ErrorResponse,
  headers: Record<string, string> | null,
): MailAnswer {
  const error = inWords(name, message);
  if (name === 'invalid_idempotent_request') return { kind: 'taken' };
  if (statusCode === null || statusCode === undefined || statusCode >= 500 || statusCode === 409)
    return { kind: 'unanswered', error };
  if (name === 'daily_quota_exceeded' || name === 'monthly_quota_exceeded')
    return { kind: 'refused', error, retryAfterSeconds: 3600, trouble: 'quota' };
  if (statusCode === 429) {
    const wait = Number(headers?.['retry-after']);
    return { kind: 'refused', error, retryAfterSeconds: wait > 0 ? Math.min(wait, 3600) : 1 };
  }
  if (statusCode === 400 || statusCode === 422) return faultOf(name, message);
  if (statusCode === 403 && name === 'validation_error')
    return { kind: 'refused', error, trouble: 'sender' };
  return {
    kind: 'refused',
    error,
    trouble: statusCode === 401 || statusCode === 403 ? 'key' : 'outage',
  };
}

/** What would be wrong with every message is no reason to give up on this one. */
function faultOf(name: string, message: string): MailOutcome {
  const error = inWords(name, message);
  // An address in the message could hold any of these words.
  const about = error.replace(/\S+@\S+/g, '');
  if (/api[ _]?key|invalid_(access|region)/i.test(about))
    return { kind: 'refused', error, trouble: 'key' };
  if (/`from`|from[ _](field|address)|sender|reply[ _-]?to|not verified/i.test(about))
    return { kind: 'refused', error, trouble: 'sender' };
  return { kind: 'rejected', error };
}
