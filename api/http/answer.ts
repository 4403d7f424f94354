import type { RequestHandler, Response } from 'express';
import helmet from 'helmet';

const FOR_PAGES = helmet();
// Helmet's other headers act only on a document, and cost an access check a tenth of its time.
const FOR_DATA = new Map([
  ['Cross-Origin-Resource-Policy', 'same-origin'],
  ['Strict-Transport-Security', 'max-age=31536000; includeSubDomains'],
  ['X-Content-Type-Options', 'nosniff'],
]);
const ACCESS_CHECK = /^\/api\/v1\/(members\/[^/?]+\/)?access(\?|$)/;

export const securityHeaders: RequestHandler = (request, response, next) => {
  if (!ACCESS_CHECK.test(request.url)) return FOR_PAGES(request, response, next);
  response.setHeaders(FOR_DATA);
  next();
};

/** As `response.json` does, without working out the type and freshness each time. */
export function sendJson(response: Response, status: number, body: unknown): void {
  const text = JSON.stringify(body);
  response
    .writeHead(status, {
      'Content-Type': 'application/json; charset=utf-8',
      'Content-Length': Buffer.byteLength(text),
    })
    .end(text);
}
