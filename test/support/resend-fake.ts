// Resend's POST /emails on loopback, with its idempotency rules and its ways of failing.
import { randomUUID } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { createMailer } from '../../gateways/resend/mailer.js';
import { serve } from './api.js';

export const RESEND_KEY = 're_test_key';

/** `hang` never answers. `lose-reply` takes the message and then drops the connection. */
export type MailFault =
  'hang' | 'lose-reply' | { status: number; name: string; retryAfter?: number };

export async function startResend() {
  const accepted = new Map<string, { id: string; body: string }>();
  const fake = {
    url: '',
    /** What reached a mailbox, in order. */
    delivered: [] as any[],
    requests: [] as { at: number; key: string; to: string }[],
    /** Decides the fate of each request. */
    fault: (() => undefined) as (mail: any) => MailFault | undefined | Promise<undefined>,
    failNext(...faults: MailFault[]) {
      fake.fault = () => faults.shift();
    },
    mailer: (settings = {}) =>
      createMailer({
        apiKey: RESEND_KEY,
        baseUrl: fake.url,
        from: 'Club <club@example.org>',
        perSecond: 100,
        timeoutMs: 5000,
        ...settings,
      }),
  };

  fake.url = await serve(() => async (request, response) => {
    const answer = (status, json, headers = {}) =>
      response
        .writeHead(status, { 'content-type': 'application/json', ...headers })
        .end(JSON.stringify(json));
    const refuse = (statusCode, name, headers = {}) =>
      answer(statusCode, { statusCode, name, message: `Fake ${name}` }, headers);

    const body = await text(request).catch(() => null);
    if (body === null) return;
    if (request.headers.authorization !== `Bearer ${RESEND_KEY}`)
      return refuse(401, 'invalid_api_key');
    if (request.url === '/domains') return refuse(401, 'restricted_api_key');
    if (request.method !== 'POST' || request.url !== '/emails') return refuse(404, 'not_found');
    const mail = JSON.parse(body);
    const key = request.headers['idempotency-key'] ?? randomUUID();
    fake.requests.push({ at: Date.now(), key, to: mail.to });

    const fault = await fake.fault(mail);
    if (fault === 'hang') return;
    if (typeof fault === 'object')
      return refuse(
        fault.status,
        fault.name,
        fault.retryAfter && { 'retry-after': fault.retryAfter },
      );
    if (!accepted.has(key)) {
      accepted.set(key, { id: randomUUID(), body });
      fake.delivered.push({ ...mail, key, id: accepted.get(key).id });
    }
    if (accepted.get(key).body !== body) return refuse(409, 'invalid_idempotent_request');
    if (fault === 'lose-reply') return request.socket.destroy();
    answer(200, { id: accepted.get(key).id });
  });
  return fake;
}
