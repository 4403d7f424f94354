import express, { Router, type RequestHandler } from 'express';
import type { JWK } from 'oidc-provider';
import { limitRequests } from '../../api/http/limits.js';
import { answerWithProblem, HttpError } from '../../api/http/problem.js';
import type { Services } from '../../api/http/services.js';
import { signingKeys } from '../../ledger/apps/signing-keys.js';
import { letFormsLeave } from '../frame/policy.js';
import type { Draw } from './provider.js';

const SIGN_INS_FROM_ONE_ADDRESS = 1000;
const VISITED = ['/oidc/authorize', '/oidc/sign-out'];

/** A browser sends the member's cookie with another site's link, but not with its form. */
const asLink: RequestHandler = (request, response) => {
  const form = new URLSearchParams(request.body as string | undefined);
  response.redirect(303, `${request.path}?${form.toString()}`);
};

export function providerRoutes(services: Services, draw: Draw): Router {
  const { host, protocol } = new URL(services.publicUrl);
  let current: { keys: string; handle: RequestHandler } | undefined;

  const handle: RequestHandler = async (request, response, next) => {
    // Read each time, so that a rotation reaches every process at once.
    const stored = await signingKeys(await services.ledger.read());
    if (stored.length === 0) {
      const error = new HttpError(
        404,
        'no_apps',
        'No app is registered yet. An owner can do so under Apps.',
      );
      return answerWithProblem(services.log)(error, request, response, next);
    }
    const keys = stored.map(({ number }) => number).join();
    if (current?.keys !== keys) {
      // Only now, since it warns about Node 20 as it loads.
      const { createProvider } = await import('./provider.js');
      const provider = createProvider(
        services,
        stored.map(({ jwk }) => jwk as JWK),
        draw,
      );
      current = { keys, handle: provider.callback() };
    }
    // The provider makes its addresses from these, so no visitor or proxy has a say in them.
    Object.assign(request.headers, {
      'x-forwarded-host': host,
      'x-forwarded-proto': protocol.slice(0, -1),
    });
    // It adds the hash of its one script, which sends a `form_post` answer.
    letFormsLeave(response, "; script-src 'self'");
    await current.handle(request, response, next);
  };

  return Router()
    .post(VISITED, express.text({ type: 'urlencoded', limit: 8000 }), asLink)
    .get(
      VISITED,
      limitRequests(SIGN_INS_FROM_ONE_ADDRESS, {
        code: 'too_many_attempts',
        message: 'Too many tries from your address.',
      }),
    )
    .all(['/.well-known/openid-configuration', '/oidc/*rest'], handle);
}
