import { z } from 'zod';
import { preview } from '../../ledger/corrections/preview.js';
import type { Change, Work } from '../../ledger/records/ledger.js';
import type { Input } from '../http/guard.js';
import { flag } from '../http/inputs.js';
import {
  commit,
  route,
  type Call,
  type None,
  type Parsed,
  type Route,
  type Spec,
} from '../http/route.js';
import { previewSchema, previewView } from '../http/views/preview.js';

const dryRunQuery = z.strictObject({
  dryRun: flag.optional().meta({ description: 'Save nothing, and add a `preview` to the answer' }),
});

/** Answers with what `work` gives: for real or, in a dry run, with all else that it would change. */
export async function commitOrPreview<Answer extends object>(
  spec: Parameters<typeof commit>[0],
  call: Call & Input<unknown, { dryRun?: boolean }>,
  work: Work<Answer>,
): Promise<Answer> {
  if (!call.query.dryRun) return commit(spec, call, work);
  const { ledger } = call.services;
  const made = await preview(ledger, call.caller, work);
  return { ...made.result, preview: previewView(made, ledger.now()) };
}

/** A `writeRoute` that also takes `?dryRun=true`. */
export function previewRoute<
  Result extends z.ZodObject,
  Params extends z.ZodObject = None,
  Body extends z.ZodType = None,
>(
  spec: Spec<Params, typeof dryRunQuery, Body, Result>,
  handle: (
    change: Change,
    input: Call & Parsed<Params, typeof dryRunQuery, Body>,
  ) => Promise<z.input<Result>>,
): Route {
  return {
    ...route({ ...spec, query: dryRunQuery, result: z.unknown() }, (call) =>
      commitOrPreview(spec, call, (change) => handle(change, call)),
    ),
    ...withPreview(spec.result),
  };
}

export function withPreview<Result extends z.ZodObject>(
  result: Result,
): { query: typeof dryRunQuery; result: Result; honoursIdempotencyKey: true } {
  const extended = z.object({ ...result.shape, preview: previewSchema.optional() });
  return {
    query: dryRunQuery,
    result: extended as z.ZodObject as Result,
    honoursIdempotencyKey: true,
  };
}
