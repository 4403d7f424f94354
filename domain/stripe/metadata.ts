// The metadata by which a Stripe object says what it is for.
import { z } from 'zod';
import { parseInput } from '../fields.js';
import { MAX_DURATION_DAYS } from '../terms/conditions.js';
import type { Metadata } from './facts.js';

const name = z.string().trim().optional();

function wholeNumber(min: number, max: number): z.ZodOptional<z.ZodCoercedNumber> {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number({ error }).int(error).min(min, error).max(max, error).optional();
}

const schema = z.object({
  tenure_plan: name,
  tenure_member: name,
  tenure_chapter: name,
  tenure_quantity: wholeNumber(1, 100_000),
  tenure_duration_days: wholeNumber(1, MAX_DURATION_DAYS),
  tenure_strict: z.stringbool({ error: 'must be true or false' }).optional(),
  /** `seatInstructionsIn` reads these two. */
  tenure_seats: name,
  keep_requests_unactivated: name,
  /** The member who pays, when Tenure's own Checkout knows. */
  tenure_payer: name,
  /** What a stranger typed into the joining form before paying. */
  tenure_application: name,
  /** The credit that was taken off the price. */
  tenure_credit: wholeNumber(0, 999_999_999_999),
  /** The term that this payment moves up to `tenure_plan`, and the plan that it was priced from. */
  tenure_upgrade: name,
  tenure_upgrade_from: name,
  /** In seconds. Until then a subscription only waits for prepaid time to run out. */
  tenure_prepaid_until: wholeNumber(0, 253_402_300_799),
});

export type Instructions = z.output<typeof schema>;

export function instructionsIn(metadata: Metadata): Instructions {
  const given = Object.entries(metadata).filter(([, value]) => value.trim() !== '');
  return parseInput(schema, Object.fromEntries(given));
}

export function asMetadata(instructions: Instructions): Metadata {
  const given = Object.entries<string | number | boolean | undefined>(instructions).filter(
    ([, value]) => value !== undefined,
  );
  return Object.fromEntries(given.map(([key, value]) => [key, String(value)]));
}
