// The values that every input shares, with their limits.
import { z } from 'zod';
import { END_OF_TIME, isDay, isDuration, roughDays, startOfDay } from './calendar.js';
import { Refusal, type Fault } from './refusal.js';

// PostgreSQL can store neither a NUL nor half of a surrogate pair.
const UNSTORABLE = /[\0\p{Surrogate}]/u;

export function text(max: number): z.ZodString {
  return z
    .string()
    .max(max, { error: `must be at most ${max} characters`, abort: true })
    .refine((value) => !UNSTORABLE.test(value), {
      error: 'must not hold a NUL or a broken character',
      abort: true,
    });
}

export function line(max: number): z.ZodString {
  return text(max)
    .trim()
    .min(1, 'must not be empty')
    .refine((value) => !/\p{Control}/u.test(value), 'must be one line of text');
}

export const code = z
  .string()
  .regex(
    /^[A-Za-z0-9][\w.-]{0,63}$/,
    'must be up to 64 letters, digits, dots, dashes or underscores',
  );

export const email = text(254)
  .trim()
  .regex(
    /^[^\s\p{Control}@<>(),;:"\\[\]]+@(?:[\p{L}\p{N}-]+\.)+[\p{L}\p{N}-]{2,}$/u,
    'must be an email address',
  );

export const day = z
  .string()
  .refine(isDay, { error: 'must be a day that exists, written like 2027-07-20', abort: true })
  .refine((value) => value >= '1900', 'must be in 1900 or later')
  .meta({ format: 'date' });

export const instant = z.iso
  .datetime({ offset: true, error: 'must be an instant that exists, like 2027-07-20T14:00:00Z' })
  .transform((value) => new Date(value))
  .refine(
    (value) => value.getUTCFullYear() >= 1899 && value <= END_OF_TIME,
    'must lie between 1900 and 9999',
  );

export const moment = z.union([day, instant], {
  error: 'must be a day or an instant that exists, like 2027-07-20 or 2027-07-20T14:00:00Z',
});
export type Moment = z.output<typeof moment>;

/** A day given in place of an instant means its start. */
export function instantOf(value: Moment, zone: string): Date {
  return typeof value === 'string' ? startOfDay(value, zone) : value;
}

export const offset = z
  .string()
  .refine(isDuration, {
    error: 'must be an ISO 8601 duration such as P1Y, P60D or PT2H',
    abort: true,
  })
  .refine((value) => Math.abs(roughDays(value)) <= 36_525, 'must be at most 100 years');

export const duration = offset.refine((value) => !value.startsWith('-'), 'must not be negative');

export const amount = z
  .int('must be a whole number of minor units, such as cents')
  .min(0)
  .max(999_999_999_999);

export function isUuid(value: string): boolean {
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(value);
}

export type Path = readonly PropertyKey[];

/** What a schema found wrong, with each unknown key as a problem of its own. */
export function problemsOf(error: z.ZodError): { path: Path; message: string }[] {
  return error.issues.flatMap((problem) => {
    if (problem.code === 'unrecognized_keys') {
      return problem.keys.map((key) => ({
        path: [...problem.path, key.slice(0, 100)],
        message: 'is not a known field',
      }));
    }
    const { code, path, input, message } = problem;
    if (code !== 'invalid_type' || (input !== undefined && input !== null))
      return [{ path, message }];
    return [{ path, message: input === null ? 'must not be empty' : 'is required' }];
  });
}

export function fieldName(path: Path): string {
  const steps = path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`));
  return steps.join('').replace(/^\./, '');
}

export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): z.output<Schema> {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  // Only a refusal needs the input in its issues, and any option slows every parse.
  const { error = result.error } = schema.safeParse(input, { reportInput: true });
  const faults: Fault[] = problemsOf(error).map(({ path, message }) => ({
    field: fieldName(path),
    message,
  }));
  throw Refusal.malformed('invalid_request', faults);
}
