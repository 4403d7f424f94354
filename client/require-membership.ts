import type { IncomingMessage, ServerResponse } from 'node:http';
import { Tenure, TenureError, type ClientOptions } from './client.js';
import type { Access, AccessQuestion } from './types.js';

type Name = string | null | undefined;

export interface Requirement<Request> extends ClientOptions, Omit<AccessQuestion, 'at'> {
  /** The id or email of whoever your site has signed in. By default `request.user.email`. */
  member?: (request: Request) => Name | Promise<Name>;
  /** Where to send those who are turned away. By default they get 401 or 403. */
  redirectTo?: string;
}

// Node's own types, so that using this needs no type package for Express.
export type Middleware<Request> = (
  request: Request,
  response: ServerResponse & { locals?: Record<string, unknown> },
  next: (error?: unknown) => void,
) => void;

/**
 * Lets through those in `group` and with `permission`; with neither, any active member. Their
 * access is in `response.locals.access`. If Tenure cannot answer, nobody gets through.
 */
export function requireMembership<Request extends IncomingMessage = IncomingMessage>(
  requirement: Requirement<Request> = {},
): Middleware<Request> {
  const { group, permission, chapter, redirectTo, member = signedInEmail } = requirement;
  const tenure = new Tenure(requirement);

  async function judge(request: Request): Promise<Access | 401 | 403> {
    const name = await member(request);
    if (!name) return 401;
    try {
      const access = await tenure.access(name, { group, permission, chapter });
      return (access.allowed ?? access.active) ? access : 403;
    } catch (error) {
      if (error instanceof TenureError && error.code === 'member_not_found') return 403;
      throw error;
    }
  }

  return (request, response, next) => {
    judge(request).then((verdict) => {
      if (typeof verdict !== 'number') {
        (response.locals ??= {}).access = verdict;
        next();
      } else if (redirectTo) {
        response.writeHead(303, { location: redirectTo }).end();
      } else {
        response.writeHead(verdict, { 'content-type': 'text/plain; charset=utf-8' });
        response.end(verdict === 401 ? 'Please sign in.' : 'This is for members only.');
      }
    }, next);
  };
}

function signedInEmail(request: object): Name {
  return (request as { user?: { email?: string } }).user?.email;
}
