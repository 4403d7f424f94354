// How typed text becomes the values that the ledger takes.
import { z } from 'zod';
import type { Values } from '../../api/http/guard.js';
import { paging } from '../../api/http/inputs.js';
import { amount, line } from '../../domain/fields.js';
import { amountAsText, amountFromText, durationFromWords } from '../../domain/words.js';
import { hashOf } from '../../ledger/records/credentials.js';
import type { ListRequest } from '../../ledger/records/lists.js';

export const ticked = z.string().optional().transform(Boolean);

export function money(currency: string): z.ZodType<number, string> {
  const error = `must be an amount such as ${amountAsText(12000, currency)}, in ${currency.toUpperCase()}`;
  return z
    .string()
    .transform((typed) => amountFromText(typed, currency) ?? undefined)
    .pipe(
      z
        .number({ error })
        .optional()
        .refine((value) => value !== undefined, error),
    )
    .pipe(amount);
}

export const lengthInWords = z
  .string()
  .transform((typed) => durationFromWords(typed) ?? '')
  .pipe(z.string().min(1, 'must be a length such as "1 year" or "60 days"'));

/** Only a page of this site, or a sign-in link could be made to lead anywhere. */
export const nextPage = line(2500)
  .regex(/^\/(admin|account|join)([/?][\x21-\x7e]*)?$/)
  .optional()
  .catch(undefined);

export const paged = z.object({ cursor: paging.cursor });
export const idForm = z.object({ id: line(255) });
export const secretParams = z.object({ secret: line(500) });
export const codeParams = z.object({ code: line(255) });
/** Left for `checkConfig` to judge, with the rest of the configuration. */
export const setting = z.string().optional();

export function listRequestIn(
  query: { cursor?: string },
  order: ListRequest['order'] = 'newest',
): ListRequest {
  return { limit: 50, cursor: query.cursor, order };
}

/** The fields named `prefix.0.x`, `prefix.1.x` and so on, row by row. */
export function rowsIn(form: Values, prefix: string): Values[] {
  const rows: Values[] = [];
  for (const [name, value] of Object.entries(form)) {
    const [list, index, field] = name.split('.');
    if (list === prefix && field && /^\d\d?$/.test(index ?? ''))
      rows[Number(index)] = { ...rows[Number(index)], [field]: value };
  }
  return Array.from(rows, (row: Values | undefined) => row ?? {});
}

/** The values of the ticked boxes named `prefix:value`. */
export function tickedIn(form: Values, prefix: string): string[] {
  return Object.keys(form).flatMap((name) =>
    name.startsWith(`${prefix}:`) ? name.slice(prefix.length + 1) : [],
  );
}

export function linesIn(text: string | undefined): string[] {
  return (text ?? '')
    .split('\n')
    .map((each) => each.trim())
    .filter(Boolean);
}

/** Short, and the same however a browser sends line breaks. */
export function markOf(value = ''): string {
  return hashOf(value.replaceAll('\r', '').trim()).slice(0, 12);
}

/** For a `tracked` field. */
export function isUnchanged(form: Values, name: string): boolean {
  return form[`was:${name}`] === markOf(form[name]);
}
