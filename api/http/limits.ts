// Requests that are counted. The counts are kept by each process.
import type { RequestHandler } from 'express';
import { rateLimit, type Options } from 'express-rate-limit';
import { Refusal } from '../../domain/refusal.js';

const WINDOW_MINUTES = 15;
const WRONG_GUESSES = 20;

/** Counts for each network address, unless it is given a `keyGenerator`. */
export function limitRequests(
  limit: number,
  refusal: { code: string; message: string },
  options: Partial<Options> = {},
): RequestHandler {
  const message = `${refusal.message} Try again in ${WINDOW_MINUTES} minutes.`;
  return rateLimit({
    windowMs: WINDOW_MINUTES * 60_000,
    limit,
    standardHeaders: true,
    legacyHeaders: false,
    validate: false,
    handler: (_request, _response, next) => next(new Refusal('too-often', refusal.code, message)),
    ...options,
  });
}

/** Counts the requests that end in 404. */
export function limitGuessing(options: Partial<Options> = {}): RequestHandler {
  return limitRequests(
    WRONG_GUESSES,
    { code: 'too_many_attempts', message: 'Too many wrong codes.' },
    {
      skipSuccessfulRequests: true,
      requestWasSuccessful: (_, response) => response.statusCode !== 404,
      ...options,
    },
  );
}
