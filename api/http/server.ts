import { createServer, IncomingMessage, ServerResponse } from 'node:http';
import type { RequestListener, Server } from 'node:http';

/**
 * Express changes the prototype of each request and response, after which V8 can optimise no code
 * that touches them. This server makes them with the prototypes that a fitted app will ask for.
 */
export function createFittingServer(listener: RequestListener): {
  server: Server;
  fit: (app: RequestListener) => void;
} {
  class Request extends IncomingMessage {}
  class Response extends ServerResponse<Request> {}
  return {
    server: createServer({ IncomingMessage: Request, ServerResponse: Response }, listener),
    fit: (app) => {
      if (!('request' in app && 'response' in app)) return;
      app.request = Object.setPrototypeOf(Request.prototype, app.request as object) as unknown;
      app.response = Object.setPrototypeOf(Response.prototype, app.response as object) as unknown;
    },
  };
}
