// What happens around every page: who is asking, whether they may, and what a refusal looks like.
import type { Request, Response } from 'express';
import { isValidElement, type VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { z } from 'zod';
import type { Input, Values } from '../api/http/guard.js';
import { problemOf, type Problem } from '../api/http/problem.js';
import type { Services } from '../api/http/services.js';
import { ANYONE, isLimited, requireScope, type Caller } from '../domain/callers/permissions.js';
import { parseInput, text } from '../domain/fields.js';
import { outOfReach } from '../ledger/callers/authorise.js';
import { callerOf } from '../ledger/records/credentials.js';
import { refuseRepeat } from '../ledger/records/idempotency.js';
import { CurrentPage, type Sent } from './frame/context.js';
import { areaOf, Cookies } from './frame/cookies.js';
import { languageOfPage, type PageLanguage } from './frame/language.js';
import { address, type Answer, type Page, type Visit } from './frame/page.js';
import { STRIPE_PAGES } from './frame/policy.js';
import { readUpload } from './frame/upload.js';
import { ErrorPage, Leaving } from './parts/plain-pages.js';

export async function serve(
  page: Page,
  services: Services,
  request: Request,
  response: Response,
): Promise<void> {
  const { ledger } = services;
  const cookies = new Cookies(request, response, services.publicUrl);
  const caller = await identify(services, request, cookies);
  if (!page.open && caller === ANYONE) {
    const next = request.method === 'GET' ? request.originalUrl : undefined;
    return response.redirect(
      303,
      address(areaOf(request.path) === 'staff' ? '/admin/sign-in' : '/account/sign-in', { next }),
    );
  }
  const [query, form] = [valuesOf(request.query), valuesOf(request.body)];
  const isForm = page.method === 'post' && !page.upload;
  if (isForm && !page.provenByLink) cookies.checkFormToken(form._token);
  // Before an upload is read, and so that no form comes back to someone who may not send it.
  if (!page.open) requireScope(caller, page);
  // Every upload concerns the whole club.
  if (page.upload && isLimited(caller)) throw outOfReach(caller);

  const write: Visit['write'] = (work) =>
    ledger.write(caller.actor, async (change) => {
      if (form._once) await refuseRepeat(change, JSON.stringify([request.path, form]));
      return work(change);
    });
  const show = async (shown: Page, input: Omit<Input, 'params'>, sent?: Sent): Promise<void> => {
    const reading = await ledger.read(caller);
    const language = await languageOfPage(request, cookies, caller, reading);
    const visit = {
      t: language.t,
      response,
      cookies,
      services,
      caller,
      reading,
      write,
      once: form._once,
      refused: !!sent?.problem,
    };
    const answer = await shown.run(visit, { ...input, params: request.params });
    finish(answer, { request, response, cookies, caller, reading, language, query, sent });
  };

  const sent = { action: request.path, values: form, problem: null };
  try {
    const body = page.upload ? await uploadIn(request, cookies) : form;
    await show(page, { query, body }, isForm ? sent : undefined);
  } catch (error) {
    const problem = problemOf(error);
    if (!page.on || problem.status === 500) throw error;
    response.status(problem.status);
    const kept = Object.fromEntries(page.keeps?.map((name) => [name, form[name]]) ?? []);
    await show(page.on, { query: kept, body: {} }, { ...sent, problem });
  }
}

export async function serveError(
  problem: Problem,
  services: Services,
  request: Request,
  response: Response,
): Promise<void> {
  const html = await htmlOf(<ErrorPage problem={problem} />, services, request, response);
  response.status(problem.status).type('html').send(html);
}

/** For what is shown with no page of its own. */
export async function htmlOf(
  content: VNode,
  services: Services,
  request: Request,
  response: Response,
): Promise<string> {
  const cookies = new Cookies(request, response, services.publicUrl);
  const [caller, reading] = [
    await identify(services, request, cookies),
    await services.ledger.read(),
  ];
  const language = await languageOfPage(request, cookies, caller, reading);
  return drawn(content, { request, response, cookies, caller, reading, language, query: {} });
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

async function uploadIn(request: Request, cookies: Cookies): Promise<object> {
  const { form, file } = await readUpload(request);
  cookies.checkFormToken(form._token);
  return { ...form, file };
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

/** What drawing a page takes. Only here is what was typed still at hand, to fill forms in again. */
interface Drawing extends Pick<Visit, 'response' | 'cookies' | 'caller' | 'reading'> {
  language: PageLanguage;
  request: Request;
  query: Values;
  sent?: Sent;
}

function finish(answer: Answer, drawing: Drawing): void {
  const { response, cookies } = drawing;
  if (answer === null) return;
  if (isValidElement(answer)) return draw(answer, drawing);
  const { to, notice } = answer;
  if (notice) cookies.leaveNotice(notice);
  if (to.startsWith('/') || STRIPE_PAGES.includes(new URL(to).origin))
    return response.redirect(303, to);
  // Stripe on a club's own domain: the policy on forms would block a redirect there.
  response.set('Refresh', `0; url=${new URL(to).href}`);
  draw(<Leaving to={to} />, drawing);
}

function draw(content: VNode, drawing: Drawing): void {
  drawing.response.type('html').send(drawn(content, drawing));
}

function drawn(content: VNode, drawing: Drawing): string {
  const { request, cookies, caller, reading, query, sent } = drawing;
  const { config, now } = reading;
  const context = {
    ...drawing.language,
    config,
    now,
    caller,
    query,
    sent,
    path: request.path,
    formToken: cookies.formToken(),
    notice: cookies.takeNotice(),
  };
  return `<!doctype html>${renderToString(<CurrentPage.Provider value={context}>{content}</CurrentPage.Provider>)}`;
}
