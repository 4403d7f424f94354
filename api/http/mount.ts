import express, { type Express, type Request, type RequestHandler, type Response } from 'express';
import type { Services } from '../services.js';
import { authenticate, type Caller } from './authenticate.js';
import type { Route } from './route.js';

const MAX_JSON_BYTES = 100_000;
const ANYONE: Caller = { actor: 'anyone' };

export function mount(app: Express, route: Route, services: Services): void {
  const parser = parserFor(route);
  app[route.method](route.path, async (request, response) => {
    // Before the body is read, so that a stranger cannot make us read one.
    const caller = route.open ? ANYONE : authenticate(request, services);
    if (parser) await readBody(parser, request, response);
    const result = await route.run({ request, response, services, caller });
    if (!response.headersSent) response.status(route.status ?? 200).json(result);
  });
}

// Whatever the Content-Type: `curl -d` sends JSON as a form, and no route here takes a cookie.
function parserFor({ method, rawBody }: Route): RequestHandler | null {
  if (rawBody) return express.raw({ type: () => true, limit: rawBody.limit });
  return method === 'get' ? null : express.json({ type: () => true, limit: MAX_JSON_BYTES });
}

function readBody(parser: RequestHandler, request: Request, response: Response): Promise<void> {
  return new Promise((resolve, reject) => {
    parser(request, response, (error: unknown) =>
      error instanceof Error ? reject(error) : resolve(),
    );
  });
}

/** What a route with `rawBody` was sent. */
export function bytesOf(request: Request): Buffer {
  return Buffer.isBuffer(request.body) ? request.body : Buffer.alloc(0);
}
