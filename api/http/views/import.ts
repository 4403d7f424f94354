import { z } from 'zod';
import { FIELDS } from '../../../domain/files/fields.js';
import { EFFECTS, ROW_OUTCOMES } from '../../../domain/files/tally.js';
import { TERM_STATES } from '../../../domain/terms/term.js';
import {
  REJECTED_SHOWN,
  type ImportReport,
  type ImportSummary,
} from '../../../ledger/imports/read-import.js';
import { IMPORT_STATES } from '../../../ledger/imports/stored-import.js';

export const importSummarySchema = z.object({
  id: z.string(),
  state: z.enum(IMPORT_STATES),
  dryRun: z.boolean(),
  name: z.string().nullable(),
  rows: z.int(),
  rowsDone: z.int(),
  imported: z.int().meta({ description: 'Rows that created or changed something, or would' }),
  outcomes: z.record(z.enum(ROW_OUTCOMES), z.int()),
  error: z.object({ code: z.string(), message: z.string() }).nullable(),
  createdAt: z.iso.datetime(),
  finishedAt: z.iso.datetime().nullable(),
});

const sample = z.object({
  line: z.int(),
  outcome: z.enum(ROW_OUTCOMES),
  email: z.string().nullable(),
  name: z.string().nullable(),
  details: z
    .object({
      number: z.int().optional(),
      contact: z.string().optional(),
      joinedOn: z.string().optional(),
      mailStop: z.string().optional(),
      left: z.string().optional(),
      notes: z.string().optional(),
      fields: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]).optional()),
    })
    .optional(),
  terms: z.array(
    z.object({
      plan: z.string(),
      chapter: z.string().nullable(),
      firstDay: z.string(),
      lastDay: z.string().nullable(),
      state: z.enum(TERM_STATES),
    }),
  ),
  seatOf: z.string().nullable(),
});

export const importSchema = importSummarySchema
  .extend({
    format: z.string(),
    caveat: z.string().nullable().meta({ description: 'What was assumed about the whole file' }),
    layout: z.string().nullable(),
    columns: z.array(
      z.object({
        header: z.string(),
        field: z.enum(FIELDS).nullable(),
        keptIn: z.string().optional().meta({ description: "The code of the club's field" }),
        readAs: z.string(),
      }),
    ),
    effects: z.record(z.enum(EFFECTS), z.int()),
    notes: z.array(
      z.object({ code: z.string(), message: z.string(), count: z.int(), lines: z.array(z.int()) }),
    ),
    samples: z.array(sample),
    rejected: z
      .array(z.object({ line: z.int(), reason: z.string() }))
      .meta({ description: `The first ${REJECTED_SHOWN}. refused.csv has them all` }),
    workflows: z.object({ total: z.int(), started: z.int() }),
  })
  .meta({ id: 'Import' });

type Dated<Report> = Omit<Report, 'createdAt' | 'finishedAt'> & {
  createdAt: string;
  finishedAt: string | null;
};

export function importView<Report extends ImportSummary | ImportReport>(
  report: Report,
): Dated<Report> {
  return {
    ...report,
    createdAt: report.createdAt.toISOString(),
    finishedAt: report.finishedAt?.toISOString() ?? null,
  };
}
