// The one way in, for routes and pages: parse the input, say what it names, and authorise that.
import type { z } from 'zod';
import {
  isLimited,
  requireScope,
  type Caller,
  type Need,
  type Scope,
} from '../../domain/callers/permissions.js';
import { parseInput } from '../../domain/fields.js';
import { authorise, outOfReach, type Subjects } from '../../ledger/callers/authorise.js';
import type { Ledger, Reading } from '../../ledger/records/ledger.js';

/** Fields as they were typed. Blank ones are left out. */
export type Values = Record<string, string | undefined>;

export interface Input<Params = unknown, Query = unknown, Body = unknown> {
  params: Params;
  query: Query;
  body: Body;
}

/** A schema, or a function where what was typed must be looked up or depends on the configuration. */
type Parser<Parsed, Params> =
  | z.ZodType<Parsed>
  | ((typed: Values, reading: Reading, params: Params) => Parsed | Promise<Parsed>);

/** The scope that is needed, or `open` on purpose. */
export type Admission = (Need & { open?: never }) | { open: true; scope?: never; own?: never };

export interface Reach<Parsed> {
  /** What it names. Without this, it is closed to members and to staff limited to chapters. */
  about?: (input: Parsed) => Subjects;
  /** A second scope, for input that asks for more than the first one allows. */
  alsoNeeds?: (input: Parsed, reading: Reading) => Scope | undefined;
}

/** A part of the request that is not declared is not read. */
export type Guard<Params, Query, Body> = Admission & {
  params?: z.ZodType<Params>;
  query?: Parser<Query, NoInfer<Params>>;
  body?: Parser<Body, NoInfer<Params>>;
} & Reach<Input<NoInfer<Params>, NoInfer<Query>, NoInfer<Body>>>;

/** Gives the input that was authorised, which is all that a handler may act on. */
export async function admit<Params, Query, Body>(
  ledger: Ledger,
  caller: Caller,
  guard: Guard<Params, Query, Body>,
  sent: Input,
): Promise<Input<Params, Query, Body>> {
  const limited = isLimited(caller);
  if (!guard.open) {
    requireScope(caller, guard);
    if (limited && !guard.about) throw outOfReach(caller);
  }
  const params = parse(guard.params, sent.params);
  const query =
    typeof guard.query === 'function'
      ? await guard.query(sent.query as Values, await ledger.read(caller), params)
      : parse(guard.query, sent.query);
  const body =
    typeof guard.body === 'function'
      ? await guard.body(sent.body as Values, await ledger.read(caller), params)
      : parse(guard.body, sent.body);
  const input = { params, query, body };

  if (caller.memberId) {
    for (const part of [params, query] as { member?: string }[])
      if (part.member === 'me') part.member = caller.memberId;
  }
  const scope = guard.alsoNeeds?.(input, await ledger.read(caller));
  if (scope) requireScope(caller, { scope });
  if (limited && guard.about) await authorise(ledger, caller, guard.about(input));
  return input;
}

function parse<Parsed>(schema: z.ZodType<Parsed> | undefined, sent: unknown): Parsed {
  return schema ? parseInput(schema, sent ?? {}) : ({} as Parsed);
}
