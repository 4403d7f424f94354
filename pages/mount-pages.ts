import express, { Router, type ErrorRequestHandler, type Express } from 'express';
import { problemOf } from '../api/http/problem.js';
import { logIdsOf } from '../api/http/request-log.js';
import type { Services } from '../api/http/services.js';
import { Refusal } from '../domain/refusal.js';
import { providerRoutes } from './apps/provider-routes.js';
import { pageLimits } from './frame/limits.js';
import { POLICY } from './frame/policy.js';
import { STYLESHEET } from './frame/stylesheet.js';
import { PAGES } from './index.js';
import { htmlOf, serve, serveError } from './serve.js';

const OURS = /^\/(admin|account|join|renew|opt-out|card|assets)(\/|$)/i;

export function mountPages(app: Express, services: Services): void {
  const pages = Router();
  const readForm = express.urlencoded({ extended: false, limit: 300_000, parameterLimit: 1100 });
  const limitsOf = pageLimits();

  pages.get('/', (_request, response) => response.redirect('/join'));
  pages.get(STYLESHEET.path, (_request, response) => {
    response
      .type('css')
      .set('Cache-Control', 'public, max-age=31536000, immutable')
      .send(STYLESHEET.text);
  });
  pages.use(providerRoutes(services, htmlOf));
  pages.use((request, response, next) => {
    if (!OURS.test(request.path)) return next('router');
    response.set({ 'Content-Security-Policy': POLICY, 'Cache-Control': 'no-store' });
    next();
  });
  for (const page of PAGES) {
    const form = page.method === 'post' && !page.upload ? [readForm] : [];
    pages[page.method](page.path, ...form, ...limitsOf(page), (request, response) =>
      serve(page, services, request, response),
    );
  }
  pages.use(() => {
    throw new Refusal('missing', 'page_not_found', 'There is no such page.');
  });
  app.use(pages.use(showErrorPage(services)));
}

function showErrorPage(services: Services): ErrorRequestHandler {
  return (error: unknown, request, response, next) => {
    if (response.headersSent) return next(error);
    const problem = problemOf(error);
    if (problem.status === 500)
      services.log.error(
        { ...logIdsOf(request, response), err: error, method: request.method },
        'A page failed',
      );
    return serveError(problem, services, request, response);
  };
}
