// What a proxy asks before it lets a request through to a guarded site.
import { randomBytes } from 'node:crypto';
import { parse } from 'cookie';
import type { Request } from 'express';
import { z } from 'zod';
import { admits } from '../../domain/apps/app.js';
import { code } from '../../domain/fields.js';
import { readVisitor, type Visitor } from '../../ledger/apps/read-visitor.js';
import { exchangeTicket, findSite, passKeyOf } from '../../ledger/apps/site-passes.js';
import { keyOf } from '../../ledger/records/app-token.js';
import { hashOf, isCredential } from '../../ledger/records/credentials.js';
import { bearerOf } from '../http/authenticate.js';
import { cookieRules } from '../http/cookie-rules.js';
import { HttpError } from '../http/problem.js';
import { route, type Call, type Route } from '../http/route.js';

const LONGEST_PAGE = 1500;

/** Lets the visitor in, or gives the reason not to. */
async function letIn(
  { request, response, services }: Call,
  group?: string,
): Promise<HttpError | null> {
  response.setHeader('Cache-Control', 'no-store');
  // A proxy passes a refusal on as the site's own, which would bind its subdomains for a year.
  response.removeHeader('Strict-Transport-Security');
  // A ticket must be exchanged even by someone who is in already, or it would reach the site.
  const key = !pageOf(request).ticket && keyIn(request, services.publicUrl);
  const visitor = key && (await readVisitor(services.ledger, key, group));
  if (!visitor) return new HttpError(401, 'not_signed_in', 'No member is signed in.');
  if (!admits(visitor.access, group))
    return new HttpError(
      403,
      'not_admitted',
      group ? 'This member is not in that group.' : 'This person is not a member now.',
    );
  response.writeHead(200, identityOf(visitor)).end();
  return null;
}

function keyIn(request: Request, publicUrl: string): string | undefined {
  const cookies = parse(request.headers.cookie ?? '');
  const site = siteOf(request);
  const pass = site && cookies[`${cookieRules(site).prefix}pass`];
  if (pass) return passKeyOf(site, pass);
  const own = cookies[`${cookieRules(publicUrl).prefix}member`];
  if (own) return hashOf(own);
  const token = bearerOf(request);
  return token && (isCredential(token) ? hashOf(token) : keyOf('AccessToken', token));
}

/** The proxy's configuration names it, so neither a visitor nor a proxy on the way can change it. */
function siteOf(request: Request): string | undefined {
  return URL.parse(request.get('tenure-site') ?? '')?.origin;
}

function pageOf(request: Request): { page: string; ticket?: string } {
  const uri = request.get('x-forwarded-uri') ?? '';
  const [, page = uri, ticket] = /^(.*)[?&]tenure_ticket=([\w-]+)$/.exec(uri) ?? [];
  // A proxy may pass on bytes that a browser should have escaped.
  const escaped = page.replace(
    /[^\x21-\x7e]/g,
    (byte) => `%${byte.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
  return { page: page.startsWith('/') ? escaped : '/', ticket };
}

/** Each has a value, since some proxies pass on the visitor's own header where ours is missing. */
function identityOf({ id, email, name, access }: Visitor): Record<string, string> {
  // Node sends a header byte for character, so this makes it UTF-8.
  const value = (text: string | null): string =>
    Buffer.from(text?.replace(/\p{Control}/gu, ' ').trim() || '-').toString('latin1');
  return {
    'Remote-User': id,
    'Remote-Email': value(email),
    'Remote-Name': value(name),
    'Remote-Groups': value(access.groups.join(',')),
    'Content-Length': '0',
  };
}

/** Sends the visitor to sign in, or on from there to the page that they wanted. */
async function redirect({ request, response, services }: Call, group?: string): Promise<void> {
  const { ledger, publicUrl } = services;
  const named = siteOf(request);
  if (!named)
    throw new HttpError(
      400,
      'site_required',
      'The proxy must send the header "Tenure-Site", such as https://wiki.example.org.',
    );
  const { site } = await findSite(await ledger.read(), named);
  const { page, ticket } = pageOf(request);
  const { prefix, options } = cookieRules(site);
  const seed =
    parse(request.headers.cookie ?? '')[`${prefix}visit`] || randomBytes(18).toString('base64url');
  const state = hashOf(seed);

  if (ticket) {
    // With no pass, as in another browser than the one that began, the page sends them round again.
    const given = await ledger.write('anyone', (change) =>
      exchangeTicket(change, { site, state, secret: ticket }),
    );
    if (given)
      response.cookie(`${prefix}pass`, given.pass, { ...options, maxAge: given.seconds * 1000 });
    return response.redirect(site + page);
  }
  const to = site + (new URLSearchParams({ page }).toString().length > LONGEST_PAGE ? '/' : page);
  const query = new URLSearchParams({ to, state, ...(group && { group }) });
  response
    .cookie(`${prefix}visit`, seed, options)
    .redirect(`${publicUrl}/account/visit?${query.toString()}`);
}

const asked = { method: 'get', open: true, resultType: 'text/plain', result: z.unknown() } as const;
const params = z.object({ group: code });

async function check(call: Call, group?: string): Promise<void> {
  const refusal = await letIn(call, group);
  if (refusal) throw refusal;
}

async function forward(call: Call, group?: string): Promise<void> {
  if (await letIn(call, group)) await redirect(call, group);
}

export const forwardAuthRoutes: Route[] = [
  route(
    {
      ...asked,
      path: '/auth/check',
      summary: "For a proxy: 200 for a member's cookie or token, else 401 or 403",
    },
    (call) => check(call),
  ),
  route({ ...asked, path: '/auth/check/:group', summary: 'The same for a group', params }, (call) =>
    check(call, call.params.group),
  ),
  route(
    {
      ...asked,
      path: '/auth/forward',
      summary: 'Like /auth/check, but a refusal is a redirect to sign in',
    },
    (call) => forward(call),
  ),
  route(
    { ...asked, path: '/auth/forward/:group', summary: 'The same for a group', params },
    (call) => forward(call, call.params.group),
  ),
];
