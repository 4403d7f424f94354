import express, { type Express, type Request, type RequestHandler, type Response } from 'express';
import { ANYONE, isLimited, requireScope } from '../../domain/callers/permissions.js';
import { sendJson } from './answer.js';
import { Authenticator } from './authenticate.js';
import { limitGuessing } from './limits.js';
import type { Route } from './route.js';
import type { Services } from './services.js';

const MAX_JSON_BYTES = 100_000;

export function mount(app: Express, routes: Route[], services: Services): void {
  const authenticator = new Authenticator(services);
  const guesses = limitGuessing({ keyGenerator: (_, response) => String(response.locals.guesser) });
  for (const route of routes) {
    const parser = parserFor(route);
    app[route.method](route.path, async (request, response) => {
      try {
        // Before the body is read, so that a stranger cannot make us read one.
        const caller = route.open ? ANYONE : await authenticator.identify(request, route);
        if (parser && !route.open) requireScope(caller, route);
        // Anyone else who gets this far may hand out every seat.
        if (route.takesCode && isLimited(caller)) {
          response.locals.guesser = caller.actor;
          await pass(guesses, request, response);
        }
        if (parser) await pass(parser, request, response);
        const result = await route.run({ request, response, services, caller });
        response.locals.result = result;
        if (route.scope === 'keys:manage') authenticator.forget();
        if (route.secrets && !response.headersSent) response.set('Cache-Control', 'no-store');
        if (!response.headersSent) sendJson(response, route.status ?? 200, result);
      } catch (error) {
        const own = route.refusals?.answer(error);
        if (!own) throw error;
        sendJson(response, own.status, own.body);
      }
    });
  }
}

// Whatever the Content-Type: `curl -d` sends JSON as a form, and no route here takes a cookie.
function parserFor({ method, rawBody, fileBody }: Route): RequestHandler | null {
  if (fileBody) return null;
  if (rawBody) return express.raw({ type: () => true, limit: rawBody.limit });
  return method === 'get' ? null : express.json({ type: () => true, limit: MAX_JSON_BYTES });
}

function pass(middleware: RequestHandler, request: Request, response: Response): Promise<void> {
  return new Promise((resolve, reject) => {
    middleware(request, response, (error: unknown) =>
      error instanceof Error ? reject(error) : resolve(),
    );
  });
}

/** What a route with `rawBody` was sent. */
export function bytesOf(request: Request): Buffer {
  return Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0);
}
