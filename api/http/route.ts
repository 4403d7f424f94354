// A route is declared once. The same schemas check its input, type its handler and describe it.
import { createHash } from 'node:crypto';
import type { Request, Response } from 'express';
import { z } from 'zod';
import type { Caller } from '../../domain/callers/permissions.js';
import { line, parseInput } from '../../domain/fields.js';
import { once } from '../../ledger/records/idempotency.js';
import type { Change, Reading, Work } from '../../ledger/records/ledger.js';
import { admit, type Admission, type Guard, type Input, type Reach } from './guard.js';
import type { Services } from './services.js';

export type None = z.ZodObject<Record<never, never>>;

/** For a route whose errors are not problem documents. Null leaves an error to the usual handler. */
export interface OwnRefusals {
  schema: z.ZodType;
  answer(error: unknown): { status: number; body: object } | null;
}

interface Shape<
  Params extends z.ZodObject = z.ZodObject,
  Query extends z.ZodObject = z.ZodObject,
  Body extends z.ZodType = z.ZodType,
  Result extends z.ZodType = z.ZodType,
> {
  method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  /** In full, with Express's `:name` for parameters. */
  path: string;
  summary: string;
  params?: Params;
  query?: Query;
  /** A JSON body. */
  body?: Body;
  /** A body that the handler reads as bytes, from `request.body`. */
  rawBody?: { limit: number; types: Record<string, z.ZodType> };
  /** A body of these types that is left unread, for the handler to stream. */
  fileBody?: Record<string, z.ZodType>;
  /** The media type of an answer that is not JSON. */
  resultType?: string;
  honoursIdempotencyKey?: boolean;
  /** Fields of the answer that are neither cached nor kept for a retry. */
  secrets?: readonly string[];
  /** It takes a seat's code, so a limited caller's wrong guesses are counted. */
  takesCode?: true;
  /** So busy that a key's look-up is remembered for a second. */
  busy?: true;
  refusals?: OwnRefusals;
  status?: number;
  result: Result;
}

export type Spec<
  Params extends z.ZodObject,
  Query extends z.ZodObject,
  Body extends z.ZodType,
  Result extends z.ZodType,
> = Admission &
  Shape<Params, Query, Body, Result> &
  NoInfer<Reach<Parsed<Params, Query, Body>>> & {
    /** For a `writeRoute`: puts into the answer what must not be kept for a retry. */
    complete?: NoInfer<(answer: object, input: Parsed<Params, Query, Body>) => object>;
  };

export interface Call {
  request: Request;
  response: Response;
  services: Services;
  caller: Caller;
}

export type Route = Admission &
  Shape & {
    /** Gives the JSON to answer with, unless it has answered by itself. */
    run(call: Call): Promise<unknown>;
  };

export type Parsed<Params, Query, Body> = Input<z.output<Params>, z.output<Query>, z.output<Body>>;

type Maker<Context extends unknown[]> = <
  Result extends z.ZodType,
  Params extends z.ZodObject = None,
  Query extends z.ZodObject = None,
  Body extends z.ZodType = None,
>(
  spec: Spec<Params, Query, Body, Result>,
  handle: (
    ...context: [...Context, Call & Parsed<Params, Query, Body>]
  ) => Promise<z.input<Result>> | z.input<Result>,
) => Route;

const NOTHING = z.strictObject({});
export const idempotencyHeader = z.object({ 'Idempotency-Key': line(255).optional() });

export function idempotencyKeyOf(request: Request): string | undefined {
  const given = { 'Idempotency-Key': request.get('idempotency-key') };
  return parseInput(idempotencyHeader, given)['Idempotency-Key'];
}

/** A route whose handler opens what it needs by itself. */
export const route: Maker<[]> = (spec, handle) => {
  const guard = {
    ...spec,
    // Monitors and proxies add parameters of their own to open addresses.
    query: spec.query ?? (spec.open ? undefined : NOTHING),
    body: spec.rawBody || spec.method === 'get' ? undefined : (spec.body ?? NOTHING),
  } as Guard<unknown, unknown, unknown>;
  return {
    ...spec,
    run: async (call) => {
      const input = await admit(call.services.ledger, call.caller, guard, call.request);
      // On Node 20, spreading both takes as long as working out an access check.
      return handle(Object.assign(input, call) as Parameters<typeof handle>[0]);
    },
  };
};

export const readRoute: Maker<[Reading]> = (spec, handle) =>
  route(spec, async (input) => handle(await input.services.ledger.read(input.caller), input));

/** A route whose handler is one transaction. The answer leaves only after the commit. */
export const writeRoute: Maker<[Change]> = (spec, handle) => ({
  ...route({ ...spec, result: z.unknown() }, async (input) => {
    const answer = await commit(spec, input, async (change) => handle(change, input));
    return spec.complete?.(answer as object, input) ?? answer;
  }),
  result: spec.result,
  honoursIdempotencyKey: true,
});

/** Does `work` in one transaction, and only once for an Idempotency-Key. */
export function commit<Answer>(
  spec: Pick<Shape, 'method' | 'path' | 'secrets'>,
  { request, services, caller, params, query, body }: Call & Input,
  work: Work<Answer>,
): Promise<Answer> {
  const key = idempotencyKeyOf(request);
  return services.ledger.write(caller.actor, (change) => {
    if (!key) return work(change);
    const asked = JSON.stringify([spec.method, spec.path, params, query, body]);
    const fingerprint = createHash('sha256').update(asked).digest('hex');
    return once(change, { key, fingerprint, secrets: spec.secrets }, () =>
      work(change),
    ) as Promise<Answer>;
  });
}

/** The caller's Idempotency-Key as one for Stripe, which no other caller's can equal. */
export function stripeKeyOf({ request, caller }: Call): string | undefined {
  const key = idempotencyKeyOf(request);
  return key && createHash('sha256').update(`${caller.actor}/${key}`).digest('hex');
}
