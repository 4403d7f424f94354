import { pipeline } from 'node:stream/promises';
import { z } from 'zod';
import { NO_CHAPTER, planNamed } from '../../domain/config/config.js';
import { code, day, line, parseInput } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import { TERM_STATES } from '../../domain/terms/term.js';
import { exportMembers, exportTerms } from '../../ledger/exports/export-members.js';
import { exportPayments } from '../../ledger/exports/export-payments.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { writeLines } from '../files/write-file.js';
import { borrowLedger, type Context } from '../parts/open-ledger.js';

export type ExportKind = 'members' | 'terms' | 'payments';

export interface ExportFlags {
  output?: string;
}

const paymentFlags = z.strictObject({ member: line(254), from: day, to: day }).partial();
const termFlags = paymentFlags
  .extend({ plan: code, chapter: code, state: z.enum(TERM_STATES), source: line(64) })
  .extend({ current: z.boolean(), on: day })
  .partial();

export async function exportFile(
  context: Context,
  what: ExportKind,
  { output, ...flags }: ExportFlags,
): Promise<void> {
  const { signal } = context.lifetime;
  const filter = parseInput(what === 'payments' ? paymentFlags : termFlags, flags);
  const lines = await linesOf(await (await borrowLedger(context)).read(), what, filter);
  // A file that was cut short must not pass for a whole one.
  process.exitCode = 1;
  if (output) await writeLines(output, lines, signal);
  else await pipeline(lines, process.stdout, { end: false, signal }).catch(unlessReaderLeft);
  process.exitCode = 0;
}

function linesOf(
  reading: Reading,
  what: ExportKind,
  { from, to, ...filter }: z.output<typeof termFlags>,
): Promise<AsyncIterable<string>> {
  const { plan, chapter = NO_CHAPTER, member } = filter;
  if (what === 'payments') return exportPayments(reading, { member, paidFrom: from, paidTo: to });
  if (plan) planNamed(reading.config, plan);
  if (chapter !== NO_CHAPTER && !reading.config.chapters.some((each) => each.code === chapter))
    throw Refusal.missing('chapter', chapter);
  const write = what === 'members' ? exportMembers : exportTerms;
  return write(reading, { ...filter, purchasedFrom: from, purchasedTo: to });
}

function unlessReaderLeft(error: NodeJS.ErrnoException): void {
  if (error.code !== 'EPIPE') throw error;
}
