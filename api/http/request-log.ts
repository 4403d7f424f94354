import { randomUUID } from 'node:crypto';
import type { Request, RequestHandler, Response } from 'express';
import { isUuid } from '../../domain/fields.js';
import { workflowIdOf } from '../../domain/timeline/schedule.js';
import type { Log } from '../../gateways/log.js';

const HEADER = 'x-request-id';
const ROUTINE_POSTS = ['/webhooks/stripe', '/api/v1/access'];

/** Gives each request an id, the proxy's if it sent one, and logs the request when it is answered. */
export function logRequests(log: Log): RequestHandler {
  return (request, response, next) => {
    const given = request.headers[HEADER];
    const usable = typeof given === 'string' && /^[\w.:=-]{1,100}$/.test(given);
    response.setHeader(HEADER, usable ? given : randomUUID());
    const began = performance.now();
    response.on('finish', () => {
      const { method } = request;
      const { statusCode: status } = response;
      // Reads and webhooks come by the thousand, and a stored event is its own record.
      const routine = status < 400 && (method === 'GET' || ROUTINE_POSTS.includes(request.url));
      const level = routine ? 'debug' : 'info';
      if (!log.isLevelEnabled(level)) return;
      const ms = Math.round(performance.now() - began);
      log[level]({ ...logIdsOf(request, response), method, status, ms }, 'A request was answered');
    });
    next();
  };
}

/** The route's pattern stands for the address, which can hold an email or a token. */
export function logIdsOf(request: Request, response: Response): object {
  const { path } = (request.route ?? {}) as { path?: string };
  const { result } = response.locals as { result?: TermLike & { term?: TermLike | null } };
  const named = path?.includes('/terms/:id') ? /\/terms\/([^/?]+)/.exec(request.url)?.[1] : null;
  const termId = named ?? [result, result?.term].find((each) => each?.workflowId)?.id;
  return {
    requestId: response.getHeader(HEADER),
    route: path,
    ...(termId && isUuid(termId) && { termId, workflowId: workflowIdOf(termId) }),
  };
}

interface TermLike {
  id?: string;
  workflowId?: string;
}
