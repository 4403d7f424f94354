// One signed request, to the Standard Webhooks specification.
import { lookup } from 'node:dns';
import http from 'node:http';
import https from 'node:https';
import type { LookupFunction } from 'node:net';
import { Webhook } from 'standardwebhooks';
import { isPrivateAddress, isPrivateUrl } from '../../domain/webhooks/addresses.js';
import type { Attempt } from '../../domain/webhooks/events.js';

export interface Parcel {
  id: string;
  url: string;
  secret: string;
  body: string;
}

const TIMEOUT_MS = 15_000;
const PRIVATE = 'The address is private';

/** Checks the very addresses that the socket will use, so a name cannot change in between. */
export const publicLookup: LookupFunction = (host, options, done) => {
  lookup(host, { ...options, all: true }, (error, found) => {
    const first = found?.[0];
    if (error || !first) done(error ?? new Error('The name has no address'), '');
    else if (found.some(({ address }) => isPrivateAddress(address))) done(new Error(PRIVATE), '');
    else if (options.all) done(null, found);
    else done(null, first.address, first.family);
  });
};

/** It follows no redirect and reads no answer but the status. */
export function sendWebhook(
  { id, url, secret, body }: Parcel,
  { allowPrivate }: { allowPrivate: boolean },
): Promise<Omit<Attempt, 'at'>> {
  if (!allowPrivate && isPrivateUrl(url)) return Promise.resolve({ status: null, error: PRIVATE });
  const now = new Date();
  const target = new URL(url);
  const options: http.RequestOptions = {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      'content-length': Buffer.byteLength(body),
      'user-agent': 'Tenure',
      'webhook-id': id,
      'webhook-timestamp': Math.floor(now.getTime() / 1000),
      'webhook-signature': new Webhook(secret).sign(id, now, body),
    },
    // A pooled socket would skip the look-up.
    agent: false,
    lookup: allowPrivate ? undefined : publicLookup,
    signal: AbortSignal.timeout(TIMEOUT_MS),
  };
  return new Promise((resolve) => {
    (target.protocol === 'https:' ? https : http)
      .request(target, options, (response) => {
        resolve({ status: response.statusCode ?? null, error: null });
        response.destroy();
      })
      .on('error', ({ name, code, message }: NodeJS.ErrnoException) => {
        const error =
          name === 'AbortError' ? `No answer in ${TIMEOUT_MS / 1000} seconds` : (code ?? message);
        resolve({ status: null, error });
      })
      .end(body);
  });
}
