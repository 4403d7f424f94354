// What happens around every page: who is asking, whether they may, and what a refusal looks like.
import type { Request, Response } from 'express';
import { isValidElement, type VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { z } from 'zod';
import { parseInput, text } from '../domain/fields.js';
import { ANYONE, type Caller } from '../domain/callers/permissions.js';
import { authorise } from '../ledger/callers/authorise.js';
import { callerOf } from '../ledger/records/credentials.js';
import { refuseRepeat } from '../ledger/records/idempotency.js';
import { problemOf, type Problem } from '../api/http/problem.js';
import type { Services } from '../api/http/services.js';
import { Leaving, ErrorPage } from './parts/plain-pages.js';
import { areaOf, Cookies } from './frame/cookies.js';
import { address, type Answer, type Page, type Values, type Visit } from './frame/page.js';
import { CurrentPage, type Sent } from './frame/context.js';

/** Where a form may lead besides this site. */
export const STRIPE_PAGES = ['https://checkout.stripe.com', 'https://billing.stripe.com'];

export async function serve(
  page: Page,
  services: Services,
  request: Request,
  response: Response,
): Promise<void> {
  const cookies = new Cookies(request, response, services.publicUrl);
  const visit = await visitOf(services, request, response, cookies);
  if (page.need !== 'open' && visit.caller === ANYONE) {
    const next = request.method === 'GET' ? request.originalUrl : undefined;
    return response.redirect(
      303,
      address(areaOf(request.path) === 'staff' ? '/admin/sign-in' : '/account/sign-in', { next }),
    );
  }
  const isForm = page.method === 'post' && !page.upload;
  if (isForm && !page.provenByLink) cookies.checkFormToken(visit.form._token);

  const sent = { action: request.path, values: visit.form, problem: null };
  await admit(page, visit);
  try {
    finish(await page.handle(visit), visit, cookies, isForm ? sent : undefined);
  } catch (error) {
    const problem = problemOf(error);
    if (!page.on || problem.status === 500) throw error;
    await admit(page.on, visit);
    response.status(problem.status);
    const again = { ...visit, reading: await services.ledger.read(visit.caller) };
    finish(await page.on.handle(again), again, cookies, { ...sent, problem });
  }
}

export async function serveError(
  problem: Problem,
  services: Services,
  request: Request,
  response: Response,
): Promise<void> {
  const cookies = new Cookies(request, response, services.publicUrl);
  const [caller, reading] = [
    await identify(services, request, cookies),
    await services.ledger.read(),
  ];
  draw(
    <ErrorPage problem={problem} />,
    { request, response: response.status(problem.status), caller, reading, query: {} },
    cookies,
  );
}

async function admit({ need, about }: Page, visit: Visit): Promise<void> {
  if (need !== 'open') await authorise(visit.services.ledger, visit.caller, need, about?.(visit));
}

async function identify(
  { ledger }: Services,
  request: Request,
  { secret }: Cookies,
): Promise<Caller> {
  const caller = secret ? await callerOf(ledger, secret) : null;
  // An API key opens no page, and neither kind of token opens the other's.
  return caller && (areaOf(request.path) === 'staff' ? caller.role : caller.memberId)
    ? caller
    : ANYONE;
}

async function visitOf(
  services: Services,
  request: Request,
  response: Response,
  cookies: Cookies,
): Promise<Visit> {
  const { ledger } = services;
  const caller = await identify(services, request, cookies);
  const [params, query, form] = [request.params, request.query, request.body as unknown].map(
    valuesOf,
  ) as [Values, Values, Values];
  return {
    request,
    response,
    services,
    caller,
    reading: await ledger.read(caller),
    param: (name) => params[name] ?? '',
    query,
    form,
    write: (work) =>
      ledger.write(caller.actor, async (change) => {
        if (form._once) await refuseRepeat(change, JSON.stringify([request.path, form]));
        return work(change);
      }),
  };
}

const VALUES = z.record(text(200), text(100_000));

function valuesOf(given: unknown): Values {
  const entries = Object.entries(parseInput(VALUES, given ?? {}));
  return Object.fromEntries(
    entries
      .map(([name, value]) => [name, value.replaceAll('\r\n', '\n').trim()] as const)
      .filter(([, value]) => value),
  );
}

function finish(answer: Answer, visit: Visit, cookies: Cookies, sent?: Sent): void {
  if (answer === null) return;
  if (isValidElement(answer)) return draw(answer, visit, cookies, sent);
  const { to, notice } = answer;
  if (notice) cookies.leaveNotice(notice);
  if (to.startsWith('/') || STRIPE_PAGES.includes(new URL(to).origin))
    return visit.response.redirect(303, to);
  // Stripe on a club's own domain: the policy on forms would block a redirect there.
  visit.response.set('Refresh', `0; url=${new URL(to).href}`);
  draw(<Leaving to={to} />, visit, cookies);
}

function draw(
  content: VNode,
  visit: Pick<Visit, 'request' | 'response' | 'caller' | 'reading' | 'query'>,
  cookies: Cookies,
  sent?: Sent,
): void {
  const { request, response, caller, reading, query } = visit;
  const { config, now } = reading;
  const context = {
    config,
    now,
    caller,
    query,
    sent,
    path: request.path,
    formToken: cookies.formToken(),
    notice: cookies.takeNotice(),
  };
  response
    .type('html')
    .send(
      `<!doctype html>${renderToString(<CurrentPage.Provider value={context}>{content}</CurrentPage.Provider>)}`,
    );
}
