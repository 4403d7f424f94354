// What a person is shown of an import: a preview, its progress and its result are one report.
import { BYTE_ORDER_MARK, csvLines } from '../../domain/files/cells.js';
import { describeColumns, type ColumnReading } from '../../domain/files/describe.js';
import { layoutNamed } from '../../domain/files/layouts.js';
import { NOTES, type NoteCode } from '../../domain/files/notes.js';
import { RefusedRows } from '../../domain/files/refused-rows.js';
import type { Effect, RowOutcome, Sample } from '../../domain/files/tally.js';
import type { Reading } from '../records/ledger.js';
import { listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import { progressOf } from './import-batch.js';
import { workflowProgress, type WorkflowProgress } from './import-outbox.js';
import {
  findImport,
  RECEIVING,
  storedRows,
  todayOf,
  toImport,
  type ImportState,
  type StoredImport,
} from './stored-import.js';

export interface ImportSummary {
  id: string;
  state: ImportState;
  dryRun: boolean;
  name: string | null;
  rows: number;
  rowsDone: number;
  /** The rows that created or changed something, or in a dry run would. */
  imported: number;
  outcomes: Record<RowOutcome, number>;
  error: { code: string; message: string } | null;
  createdAt: Date;
  finishedAt: Date | null;
}

export interface ImportReport extends ImportSummary {
  format: string;
  caveat: string | null;
  layout: string | null;
  columns: ColumnReading[];
  effects: Record<Effect, number>;
  notes: { code: string; message: string; count: number; lines: number[] }[];
  samples: (Sample & { line: number; outcome: RowOutcome })[];
  rejected: { line: number; reason: string }[];
  workflows: WorkflowProgress;
}

export const REJECTED_SHOWN = 1000;

export async function readImport(reading: Reading, id: string): Promise<ImportReport> {
  const { db, config } = reading;
  const job = await findImport(reading, id);
  const { survey, tally } = job;
  // Each limit is the number that there are, so neither query reads on to the end of the file.
  const sampled = Object.values(tally.samples).reduce((sum, rows) => sum + rows, 0);
  const samples = await db.$queryRaw<{ line: number; sample: Sample & { outcome: RowOutcome } }[]>`
    SELECT line, sample FROM import_row WHERE import_id = ${job.id}::uuid AND sample IS NOT NULL
    ORDER BY line LIMIT ${sampled}`;
  const rejected = await db.$queryRaw<ImportReport['rejected']>`
    SELECT line, reason FROM import_row WHERE import_id = ${job.id}::uuid AND reason IS NOT NULL
    ORDER BY line LIMIT ${Math.min(tally.outcomes.refused, REJECTED_SHOWN)}`;
  return {
    ...summaryOf(job),
    format: job.format,
    caveat: job.caveat,
    layout: survey && layoutNamed(survey.layout).name,
    columns: survey ? describeColumns(survey, config, todayOf(config, job.createdAt)) : [],
    effects: tally.effects,
    notes: (Object.keys(NOTES) as NoteCode[]).flatMap((code) => {
      const note = tally.notes[code];
      return note ? { code, message: NOTES[code], ...note } : [];
    }),
    samples: samples.map(({ line, sample }) => ({ line, ...sample })),
    rejected,
    workflows: await workflowProgress(reading, job.id),
  };
}

export async function listImports(
  { db }: Reading,
  page: ListRequest,
): Promise<Listing<ImportSummary>> {
  const { after, direction, take } = windowOf(page);
  const rows = await db.import.findMany({
    where: { number: after, state: { not: RECEIVING } },
    orderBy: { number: direction },
    take,
  });
  const { data, nextCursor } = listingOf(rows, page, ({ number }) => number);
  return { data: data.map((row) => summaryOf(toImport(row))), nextCursor };
}

/** The refused rows as CSV, under the file's own header, to be mended and sent again. */
export async function refusedRowsFile(
  reading: Reading,
  id: string,
): Promise<AsyncIterable<string>> {
  const file = new RefusedRows((await findImport(reading, id)).survey);
  async function* lines(): AsyncGenerator<string> {
    yield BYTE_ORDER_MARK + csvLines([file.header()]);
    for await (const rows of storedRows(reading, id, { reason: { not: null } }))
      yield csvLines(rows.flatMap((row) => file.linesOf(row)));
  }
  return lines();
}

function summaryOf(job: StoredImport): ImportSummary {
  const { id, state, name, rows, createdAt, finishedAt } = job;
  const { outcomes } = job.tally;
  return {
    ...{ id, state, name, rows, outcomes, createdAt, finishedAt },
    dryRun: job.options.dryRun ?? false,
    rowsDone: progressOf(job).rowsDone,
    imported: outcomes.created + outcomes.changed,
    error: job.errorCode ? { code: job.errorCode, message: job.error ?? '' } : null,
  };
}
