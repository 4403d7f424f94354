import express, { type Express } from 'express';
import { securityHeaders } from '../../api/http/answer.js';
import { answerWithProblem, HttpError } from '../../api/http/problem.js';
import { logRequests } from '../../api/http/request-log.js';
import type { Services } from '../../api/http/services.js';
import { mountApi } from '../../api/mount-api.js';
import { mountPages } from '../../pages/mount-pages.js';

/** The API and the pages, on one port. */
export function createApp(services: Services): Express {
  const app = express()
    .disable('etag')
    .disable('x-powered-by')
    .set('trust proxy', services.proxies ?? 0)
    .use(logRequests(services.log))
    .use(securityHeaders);
  mountApi(app, services);
  mountPages(app, services);
  app.use(() => {
    throw new HttpError(
      404,
      'route_not_found',
      'There is no such route. /openapi.json lists them.',
    );
  });
  return app.use(answerWithProblem(services.log));
}
