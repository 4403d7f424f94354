// Every error leaves as an RFC 9457 problem document.
import { STATUS_CODES } from 'node:http';
import type { ErrorRequestHandler } from 'express';
import { z } from 'zod';
import { Refusal, type RefusalKind } from '../../domain/refusal.js';
import type { Log } from '../../gateways/log.js';
import { StripeUnavailable } from '../../gateways/stripe/client.js';
import { logIdsOf } from './request-log.js';

export const problemSchema = z
  .object({
    type: z.string(),
    title: z.string(),
    status: z.int(),
    code: z.string().meta({ description: 'Stable, for programs' }),
    detail: z.string(),
    errors: z
      .array(z.object({ field: z.string(), message: z.string(), line: z.int().optional() }))
      .optional(),
  })
  .meta({ id: 'Problem' });

export type Problem = z.output<typeof problemSchema>;

/** A refusal that is about HTTP itself, where the rules have no say. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

const STATUS_OF: Record<RefusalKind, number> = {
  malformed: 400,
  forbidden: 403,
  missing: 404,
  conflict: 409,
  'against-rules': 422,
  'too-often': 429,
};

export function answerWithProblem(log: Log): ErrorRequestHandler {
  return (error: unknown, request, response, next) => {
    if (response.headersSent) return next(error);
    const problem = problemOf(error);
    if (problem.status === 500)
      log.error(
        { err: error, ...logIdsOf(request, response), method: request.method },
        'A request failed',
      );
    if (problem.status === 401) response.set('WWW-Authenticate', 'Bearer');
    response.status(problem.status).type('application/problem+json').json(problem);
  };
}

export function problemOf(error: unknown): Problem {
  if (error instanceof Refusal) {
    const errors = error.faults.length > 0 ? error.faults : undefined;
    return { ...problem(STATUS_OF[error.kind], error.code, error.message), errors };
  }
  if (error instanceof HttpError) return problem(error.status, error.code, error.message);
  if (error instanceof StripeUnavailable)
    return problem(503, 'stripe_unavailable', `${error.message} Try again shortly.`);

  // Express and its body parsers mark the faults of a request with a status.
  const { status, type, limit } = (error ?? {}) as {
    status?: number;
    type?: string;
    limit?: number;
  };
  if (type === 'entity.too.large')
    return problem(413, 'body_too_large', `The body is larger than ${limit} bytes.`);
  if (type === 'entity.parse.failed')
    return problem(400, 'invalid_json', 'The body is not a JSON object.');
  if (status && status >= 400 && status < 500) {
    return problem(
      status,
      'invalid_request',
      'The address, encoding or length of the request cannot be read.',
    );
  }
  return problem(500, 'internal_error', 'The request failed on our side. The log says why.');
}

function problem(status: number, code: string, detail: string): Problem {
  return { type: 'about:blank', title: STATUS_CODES[status] ?? 'Error', status, code, detail };
}
