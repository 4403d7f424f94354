// A bank's CSV file or workbook, opened as a member file is.
import { tidy } from '../../domain/files/cells.js';
import { isWorkbook, type FileTable, type TableRow } from '../../domain/files/table.js';
import { Refusal } from '../../domain/refusal.js';
import { isHeader } from '../../domain/statements/csv-columns.js';
import { readRows } from '../../domain/statements/csv-lines.js';
import { isDate, isMoney } from '../../domain/statements/csv-without-header.js';
import { STATEMENT_LIMITS, type StatementHints } from '../../domain/statements/statement.js';
import {
  notAStatement,
  statementTooLarge,
  tooManyBankLines,
  type WrittenLines,
} from '../../domain/statements/written-lines.js';
import { openTable } from '../files/open-table.js';

/** Rows are held until the whole table is known. A line's text may run on over a few of them. */
const MOST_ROWS = STATEMENT_LIMITS.lines * 4;

export async function readTable(
  path: string,
  hints: StatementHints,
  found: WrittenLines,
): Promise<void> {
  const table = await openTable(path, {
    encoding: hints.encoding,
    score: (cells) => scoreOf(cells.map(tidy), hints),
  }).catch(inOurWords);
  readRows(await rowsOf(table).catch(inOurWords), hints, found);
  if (table.caveat)
    found.note(isWorkbook(table) ? `Only one sheet was read (${table.format}).` : table.caveat);
}

function scoreOf(cells: string[], hints: StatementHints): number {
  if (isHeader(cells, hints)) return 2;
  const hasDate = cells.some((cell) => isDate(cell, hints));
  return Number(hasDate && cells.some((cell) => isMoney(cell, hints.currency)));
}

async function rowsOf(table: FileTable): Promise<TableRow[]> {
  const read = isWorkbook(table) ? (cell: string): string => rounded(tidy(cell)) : tidy;
  const rows: TableRow[] = [];
  let size = 0;
  for await (const { line, cells } of table.rows) {
    if (rows.push({ line, cells: cells.map(read) }) > MOST_ROWS) throw tooManyBankLines();
    // A small workbook can unpack to a great deal, and an empty cell takes memory too.
    size += cells.reduce((sum, cell) => sum + Math.max(cell.length, 4), 0);
    if (size > STATEMENT_LIMITS.fileBytes) throw statementTooLarge();
  }
  return rows;
}

/** A workbook holds 0.07 as 7.0000000000000007E-2. */
function rounded(cell: string): string {
  return /^-?\d+\.(\d{8,}|\d+E-\d)$/i.test(cell) ? String(+Number(cell).toPrecision(14)) : cell;
}

function inOurWords(error: unknown): never {
  if (!(error instanceof Refusal)) throw error;
  if (error.code === 'too_many_rows') throw tooManyBankLines();
  if (error.code === 'sheet_required')
    throw notAStatement('a workbook with several tables', "Save the statement's sheet as CSV.");
  if (error.message.includes('zip archive'))
    throw notAStatement(
      'a zip archive',
      'Unpack it, and import each camt.053, OFX or CSV file in it.',
    );
  throw error;
}
