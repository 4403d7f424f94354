// What the person who imports a file may say about it.
import { parse } from 'yaml';
import { z } from 'zod';
import { code, day, line, parseInput } from '../fields.js';
import { Refusal } from '../refusal.js';
import { LEGACY_STATUSES } from '../terms/by-hand.js';
import { FIELDS } from './fields.js';

export const MAX_MAPPING_BYTES = 100_000;

const mappingSchema = z.strictObject({
  /** The header that holds each field; null to leave a field unread. */
  columns: z.partialRecord(z.enum(FIELDS), line(200).nullable()).optional(),
  plans: z.record(line(200), code).optional(),
  chapters: z.record(line(200), code).optional(),
  statuses: z.record(line(200), z.enum(LEGACY_STATUSES)).optional(),
});
export type Mapping = z.output<typeof mappingSchema>;

export const optionsSchema = z.strictObject({
  dryRun: z.boolean().optional(),
  plan: line(200).optional().meta({ description: 'For rows that name no plan' }),
  chapter: line(200).optional().meta({ description: 'For rows that name no chapter' }),
  lastDay: day.optional().meta({ description: 'For rows that have no end date' }),
  dateOrder: z.enum(['dmy', 'mdy'], 'must be dmy or mdy').optional(),
  membersOnly: z.boolean().optional(),
  mapping: mappingSchema.optional(),
});
export type ImportOptions = z.output<typeof optionsSchema>;

/** A mapping written as YAML or JSON. */
export function readMapping(text: string): Mapping {
  let mapping: unknown;
  try {
    mapping = parse(text, { logLevel: 'error', maxAliasCount: 0 });
  } catch (error) {
    const [why] = (error as Error).message.split('\n');
    const message = `is neither YAML nor JSON: ${why}`;
    throw Refusal.malformed('invalid_request', [{ field: 'mapping', message }]);
  }
  return parseInput(z.object({ mapping: mappingSchema }), { mapping }).mapping;
}
