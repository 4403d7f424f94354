import type { RequestHandler } from 'express';
import { rateLimit } from 'express-rate-limit';
import { Refusal } from '../../domain/refusal.js';

const WRONG_CODES = 20;
const WINDOW_MINUTES = 15;

/**
 * Counts requests that end in 404, for each `response.locals.guesser` or, where a page has nobody
 * signed in and passes `byAddress`, for each address.
 */
export function limitGuessing({ byAddress = false } = {}): RequestHandler {
  return rateLimit({
    windowMs: WINDOW_MINUTES * 60_000,
    limit: WRONG_CODES,
    standardHeaders: true,
    legacyHeaders: false,
    keyGenerator: byAddress ? undefined : (_, response) => String(response.locals.guesser),
    skipSuccessfulRequests: true,
    requestWasSuccessful: (_, response) => response.statusCode !== 404,
    handler: (_request, _response, next) =>
      next(
        new Refusal(
          'too-often',
          'too_many_attempts',
          `Too many wrong codes. Try again in ${WINDOW_MINUTES} minutes.`,
        ),
      ),
  });
}
