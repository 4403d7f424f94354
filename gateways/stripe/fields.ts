// The fields that Stripe's objects share. An event keeps the shape of its own API version, so
// each reader takes both: before 2025-03-31 (basil), and since.
import { z } from 'zod';
import { email as emailAddress } from '../../domain/fields.js';
import type { Metadata } from '../../domain/stripe/facts.js';

export const seconds = z
  .int()
  .min(0)
  .max(253_402_300_799)
  .transform((value) => new Date(value * 1000));

export function orNull<Schema extends z.ZodType>(
  schema: Schema,
): z.ZodType<z.output<Schema> | null> {
  return schema.nullish().transform((value) => value ?? null);
}

export const id = z.string().min(1).max(255);
/** An id, or the object that it was expanded to. */
export const reference = orNull(z.union([id, z.object({ id }).transform((object) => object.id)]));
export const money = z.int().min(0);
export const metadata = z
  .record(z.string(), z.coerce.string())
  .nullish()
  .transform((value): Metadata => value ?? {});
// A buyer's odd spelling must not hold up their payment.
export const email = orNull(emailAddress).catch(null);
export const name = orNull(
  z.string().transform(
    (value) =>
      value
        .replace(/\p{Control}+/gu, ' ')
        .trim()
        .slice(0, 200) || null,
  ),
).catch(null);
export const person = z.object({ email, name }).nullish();
export const quantity = z
  .int()
  .min(0)
  .max(2 ** 31 - 1)
  .nullish()
  .transform((value) => value ?? 1);

/** The object as staff may see it. */
export function recordOf(object: object): object {
  return { ...object, client_secret: undefined };
}

export function inSeconds(instant: Date): number {
  return Math.floor(instant.getTime() / 1000);
}
