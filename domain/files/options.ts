// What the person who imports a file may say about it.
import { parse } from 'yaml';
import { z } from 'zod';
import { code, day, line, parseInput } from '../fields.js';
import { Refusal } from '../refusal.js';
import { LEGACY_STATUSES } from '../terms/by-hand.js';
import { FIELDS } from './fields.js';

export const MAX_MAPPING_BYTES = 100_000;

export const KEEPS_COLUMNS =
  'Keeps each column that is not read as a new field. Needs config:write';

const mappingSchema = z.strictObject({
  /** The header that holds each field; null to leave a field unread. */
  columns: z.partialRecord(z.enum(FIELDS), line(200).nullable()).optional(),
  /** The header that holds each of the club's own fields, by its code. */
  fields: z.record(code, line(200)).optional(),
  /** Headers to keep as new fields, and headers to leave unread. */
  keep: z.array(line(200)).optional(),
  ignore: z.array(line(200)).optional(),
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
  dateCells: z
    .enum(['swapped', 'as-shown'], 'must be swapped or as-shown')
    .optional()
    .meta({ description: 'Whether a spreadsheet took the day for the month in its date cells' }),
  membersOnly: z.boolean().optional(),
  keepColumns: z.boolean().optional().meta({ description: KEEPS_COLUMNS }),
  mapping: mappingSchema.optional(),
});
export type ImportOptions = z.output<typeof optionsSchema>;

export function addsFields({ keepColumns, mapping }: ImportOptions): boolean {
  return !!keepColumns || !!mapping?.keep?.length;
}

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
