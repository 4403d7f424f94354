import type { RequestHandler } from 'express';
import { actsAsMemberFrom } from '../../ledger/apps/apps.js';
import type { Services } from './services.js';

/** Lets the pages of an app that acts as a member call the API. No route there takes a cookie. */
export function allowApps({ ledger }: Services): RequestHandler {
  const allow: RequestHandler = async (request, response, next) => {
    const { origin = '' } = request.headers;
    response.vary('Origin');
    if (!(await actsAsMemberFrom(await ledger.read(), origin))) return next();
    response.set('Access-Control-Allow-Origin', origin);
    if (request.method !== 'OPTIONS') return next();
    response
      .set({
        'Access-Control-Allow-Methods': 'GET, POST, PUT, PATCH, DELETE',
        'Access-Control-Allow-Headers': 'Authorization, Content-Type, Idempotency-Key',
        'Access-Control-Max-Age': '600',
      })
      .sendStatus(204);
  };
  // No promise is made for the usual request, which has no origin.
  return (request, response, next) =>
    request.headers.origin && request.path.startsWith('/api/')
      ? allow(request, response, next)
      : next();
}
