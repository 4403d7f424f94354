import express, { type Express } from 'express';
import helmet from 'helmet';
import { z } from 'zod';
import { mount } from './http/mount.js';
import { describeApi } from './http/openapi.js';
import { answerWithProblem, HttpError } from './http/problem.js';
import { logRequests } from './http/request-log.js';
import { route, type Route } from './http/route.js';
import { ROUTES } from './routes/index.js';
import type { Services } from './services.js';
import { mountPages } from './web/frame/mount-pages.js';

export function createApp(services: Services): Express {
  let document: object | undefined;
  const routes: Route[] = [
    ...ROUTES,
    route(
      {
        method: 'get',
        path: '/openapi.json',
        summary: 'This description',
        open: true,
        result: z.unknown(),
      },
      () => (document ??= describeApi(routes, services.publicUrl)),
    ),
  ];

  const app = express()
    .disable('etag')
    .set('trust proxy', services.proxies ?? 0)
    .use(logRequests(services.log))
    .use(helmet());
  mount(app, routes, services);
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
