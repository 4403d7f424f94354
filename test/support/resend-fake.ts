// Resend's POST /emails and /emails/batch on loopback, with its idempotency rules and its ways of failing.
import { randomUUID } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { createMailer } from '../../gateways/resend/mailer.js';
import { serve } from './api.js';

export const RESEND_KEY = 're_test_key';

/** `hang` never answers. `lose-reply` takes the request and then drops the connection; `time-out` answers 504. */
export type MailFault =
  | 'hang'
  | 'lose-reply'
  | 'time-out'
  | { status: number; name: string; message?: string; retryAfter?: number };

const INVALID_TO =
  'Invalid `to` field. The email address needs to follow the `email@example.com` or `Name <email@example.com>` format.';

export async function startResend() {
  const accepted = new Map<string, { answer: object; body: string }>();
  const fake = {
    url: '',
    /** What reached a mailbox, in order. */
    delivered: [] as any[],
    /** One for each message of each request. */
    requests: [] as { at: number; key: string; to: string; size: number }[],
    /** Decides the fate of each request, by its first message and all of them. */
    fault: (() => undefined) as (
      mail: any,
      all: any[],
    ) => MailFault | undefined | Promise<undefined>,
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
    const refuse = (statusCode, name, message = `Fake ${name}`, headers = {}) =>
      answer(statusCode, { statusCode, name, message }, headers);

    const body = await text(request).catch(() => null);
    if (body === null) return;
    const { authorization, 'idempotency-key': key = randomUUID() } = request.headers;
    if (authorization === 'Bearer re_not_active')
      return refuse(403, 'restricted_api_key', 'API key is not active');
    if (authorization !== `Bearer ${RESEND_KEY}`)
      return refuse(400, 'validation_error', 'API key is invalid');
    if (request.url === '/domains') return refuse(401, 'restricted_api_key');
    const isBatch = request.url === '/emails/batch';
    if (request.method !== 'POST' || !(isBatch || request.url === '/emails'))
      return refuse(404, 'not_found');
    const mails = [JSON.parse(body)].flat();
    if (mails.length > 100) return refuse(422, 'validation_error', 'At most 100 emails');
    for (const { to } of mails) fake.requests.push({ at: Date.now(), key, to, size: mails.length });

    const fault = await fake.fault(mails[0], mails);
    if (fault === 'hang') return;
    if (typeof fault === 'object')
      return refuse(
        fault.status,
        fault.name,
        fault.message,
        fault.retryAfter && { 'retry-after': fault.retryAfter },
      );
    if (!accepted.has(key)) {
      const errors = mails.flatMap(({ to }, index) =>
        /\.\.|[^\x21-\x7e]/.test(to) ? { index, message: INVALID_TO } : [],
      );
      if (errors.length > 0 && request.headers['x-batch-validation'] !== 'permissive')
        return refuse(422, 'validation_error', INVALID_TO);
      const taken = mails
        .filter((_, at) => !errors.some(({ index }) => index === at))
        .map((mail) => ({ ...mail, key, id: randomUUID() }));
      fake.delivered.push(...taken);
      const data = taken.map(({ id }) => ({ id }));
      accepted.set(key, { answer: isBatch ? { data, errors } : data[0], body });
    }
    if (accepted.get(key).body !== body) return refuse(409, 'invalid_idempotent_request');
    if (fault === 'lose-reply') return request.socket.destroy();
    if (fault === 'time-out') return response.writeHead(504).end('<html>Gateway Timeout</html>');
    answer(200, accepted.get(key).answer);
  });
  return fake;
}
