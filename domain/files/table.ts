// A member file, once its format no longer matters.
import { Refusal } from '../refusal.js';

export type RowLook = 'hidden' | 'struck' | 'commented';

export interface TableRow {
  /** Where the row starts in a text file, or its number in a sheet. */
  line: number;
  cells: string[];
  /** In a workbook, its cells with those that are merged down into it from above. */
  merged?: string[];
  looks?: RowLook[];
}

export interface FileTable {
  /** In words: "CSV, UTF-8, separated by semicolons". */
  format: string;
  /** What the reader had to assume, for the report. */
  caveat: string | null;
  /** Blank rows are left out. */
  rows: AsyncIterable<TableRow>;
}

export function isWorkbook({ format }: Pick<FileTable, 'format'>): boolean {
  return /^(xlsx|ods),/.test(format);
}

const MB = 1024 * 1024;

export const LIMITS = {
  fileBytes: 256 * MB,
  lines: 2_000_000,
  columns: 1000,
  rowBytes: 128 * 1024,
  unpackedBytes: 1024 * MB,
  /** A workbook's shared texts are the one part that has to be held in memory. */
  sharedTextBytes: 128 * MB,
  /** Those over several rows, which an xlsx sheet lists after its last row. */
  mergedCells: 500_000,
  rowsAboveHeader: 50,
  /** Fifty years of monthly payments. */
  rowsOfOneMember: 600,
} as const;

export function pastLimit(code: string, what: string, limit: number, unit: string): Refusal {
  const amount = (unit === 'MB' ? limit / MB : limit).toLocaleString('en');
  return new Refusal('malformed', code, `${what} more than ${amount} ${unit}, which is the limit.`);
}

export function fileTooLarge(): Refusal {
  return pastLimit('file_too_large', 'The file has', LIMITS.fileBytes, 'MB');
}

export function tooManyLines(): Refusal {
  return pastLimit('too_many_rows', 'The file has', LIMITS.lines, 'lines');
}

export function rowTooLong(which: string): Refusal {
  return pastLimit('row_too_long', `${which} has`, LIMITS.rowBytes, 'characters');
}

export function tooManyColumns(line: number): Refusal {
  return pastLimit('too_many_columns', `Line ${line} has`, LIMITS.columns, 'columns');
}

export function unreadable(why: string): Refusal {
  return new Refusal('malformed', 'file_unreadable', why);
}

export function isBlank(cells: string[]): boolean {
  return cells.every((cell) => cell.trim() === '');
}
