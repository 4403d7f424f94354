// Each kind of link counts by itself, so that what is tried at one closes no other.
import type { Request, RequestHandler } from 'express';
import { limitGuessing, limitRequests } from '../../api/http/limits.js';
import { hashOf } from '../../ledger/records/credentials.js';
import { areaOf } from './cookies.js';
import type { Page } from './page.js';

const COSTLY_REQUESTS = 60;
const LINKS_FOR_ONE_EMAIL = 5;

/** Gives the limits that stand in front of each page. There is one for each app. */
export function pageLimits(): (page: Page) => RequestHandler[] {
  const made = new Map<string, RequestHandler>();
  const shared = (name: string, make: () => RequestHandler): RequestHandler => {
    const limit = made.get(name) ?? make();
    made.set(name, limit);
    return limit;
  };
  return ({ path, costs }) => {
    const [prefix = '', afterSecret] = path.split(':secret');
    return [
      ...(afterSecret === undefined ? [] : [shared(prefix, limitGuessing)]),
      ...(costs ? [shared(`${areaOf(path)} ${costs}`, limitCostly)] : []),
      ...(costs === 'letter' ? [limitAskingAgain()] : []),
    ];
  };
}

function limitCostly(): RequestHandler {
  return limitRequests(COSTLY_REQUESTS, {
    code: 'too_many_attempts',
    message: 'Too many tries from your address.',
  });
}

/** For each browser, known by its forms' token, so that a stranger uses up only their own turns. */
function limitAskingAgain(): RequestHandler {
  const keyGenerator = (request: Request): string => {
    const { _token, email } = (request.body ?? {}) as Record<string, unknown>;
    return hashOf(JSON.stringify([_token, String(email).trim().toLowerCase()]));
  };
  return limitRequests(
    LINKS_FOR_ONE_EMAIL,
    { code: 'too_many_links', message: 'You have asked for several links. Use one of those.' },
    { keyGenerator, skipFailedRequests: true },
  );
}
