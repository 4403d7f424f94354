// What Tenure asks of whoever carries its mail.
import type { Trouble } from '../domain/messages/outcome.js';
import type { MailAnswer, MailRequest } from '../domain/messages/request.js';

export interface MailSettings {
  from: string;
  /** Requests, which may each carry many messages. */
  perSecond: number;
  dailyLimit?: number;
  timeoutMs: number;
}

export interface Mailer extends MailSettings {
  name: string;
  mostInRequest: number;
  /** Whether a request that got no answer can be repeated without sending twice. */
  isIdempotent: boolean;
  /** Never rejects. */
  send(request: MailRequest): Promise<MailAnswer>;
  /** Sends nothing. Null when the provider takes the key or login. */
  check(): Promise<{ trouble: Trouble; error: string } | null>;
}

/** RFC 8058: mail programs show their own button, which posts to the address. */
export function oneClickHeaders(url: string | null): Record<string, string> | undefined {
  return url
    ? { 'List-Unsubscribe': `<${url}>`, 'List-Unsubscribe-Post': 'List-Unsubscribe=One-Click' }
    : undefined;
}
