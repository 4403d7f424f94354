import type { Express } from 'express';
import { z } from 'zod';
import { allowApps } from './http/cross-origin.js';
import { mount } from './http/mount.js';
import { describeApi } from './http/openapi.js';
import { route, type Route } from './http/route.js';
import type { Services } from './http/services.js';
import { ROUTES } from './routes/index.js';

/** The JSON API and the webhooks, with the document that describes them. */
export function mountApi(app: Express, services: Services): void {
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
  app.use(allowApps(services));
  mount(app, routes, services);
}
