// Stores a file's rows while it surveys them.
import { createHash } from 'node:crypto';
import { valuesOf } from '../../domain/files/columns.js';
import type { ImportOptions } from '../../domain/files/options.js';
import { memberNumberIn, tiesOf, type Ties } from '../../domain/files/person.js';
import { Names } from '../../domain/files/names.js';
import { hasOwnTerm } from '../../domain/files/seat-row.js';
import { cellsOf, warningsOf, withOneHeader } from '../../domain/files/sheet-rows.js';
import { findHeader, Surveyor } from '../../domain/files/survey.js';
import {
  isWorkbook,
  LIMITS,
  type FileTable,
  type RowLook,
  type TableRow,
} from '../../domain/files/table.js';
import type { Reading } from '../records/ledger.js';
import { todayOf } from './stored-import.js';

export interface Staged {
  /** Null if the file has no header. */
  surveyor: Surveyor | null;
  headerLine: number;
  rows: number;
  highestNumber: number;
  digest: string;
  /** The table's own, and what its rows showed. */
  caveat: string | null;
}

const CHARACTERS_OF_AN_INSERT = 500_000;
const ROWS_WORTH_ANALYSING = 5000;

export async function stageRows(
  { db, config, now }: Reading,
  { id, options }: { id: string; options: ImportOptions },
  table: FileTable,
): Promise<Staged> {
  const staged = { surveyor: null as Surveyor | null, headerLine: 0, rows: 0, highestNumber: 0 };
  const names = new Names(config, options.mapping);
  const hash = createHash('sha256');
  const looks = new Map<RowLook, number>();
  let pending: string[] = [];
  let characters = 0;

  const add = (row: TableRow): void => {
    const cells = cellsOf(row, staged.surveyor?.columns).map((cell) =>
      cell.replace(/\p{Surrogate}/gu, '\ufffd'),
    );
    let ties: (Ties & { number?: number }) | undefined;
    if (row.line > staged.headerLine) {
      staged.rows += 1;
      for (const look of row.looks ?? []) if (!looks.has(look)) looks.set(look, row.line);
    }
    if (row.line > staged.headerLine && staged.surveyor) {
      const values = valuesOf(cells, staged.surveyor.columns);
      staged.surveyor.observe({ line: row.line, cells }, values);
      const number = memberNumberIn(values, staged.surveyor.columns.layout) ?? undefined;
      staged.highestNumber = Math.max(staged.highestNumber, number ?? 0);
      ties = { ...tiesOf(options.membersOnly ? { ...values, parent: undefined } : values), number };
      if (hasOwnTerm(values, names, config)) ties.parent = null;
    }
    const json = JSON.stringify({ line: row.line, cells, ...ties });
    pending.push(json);
    characters += json.length;
  };
  const flush = async (): Promise<void> => {
    const json = `[${pending.join(',')}]`;
    [pending, characters] = [[], 0];
    hash.update(json);
    await db.$executeRaw`
      INSERT INTO import_row (import_id, line, cells, person, ref, parent, number)
      SELECT ${id}::uuid, * FROM jsonb_to_recordset(${json}::jsonb)
        AS given(line int, cells jsonb, person text, ref text, parent text, number int)`;
  };
  const begin = (rows: TableRow[]): void => {
    const top = withOneHeader(rows, options.mapping);
    const header = findHeader(top, options.mapping);
    staged.surveyor = header
      ? new Surveyor(header, options, {
          config,
          today: todayOf(config, now),
          workbook: isWorkbook(table),
        })
      : null;
    staged.headerLine = header?.line ?? 0;
    if (top[0] && top[0] !== header) staged.surveyor?.observeTitle(top[0]);
    top.forEach(add);
  };

  let top: TableRow[] | null = [];
  for await (const row of table.rows) {
    if (!top) add(row);
    else if (top.push(row) > LIMITS.rowsAboveHeader) {
      begin(top);
      top = null;
    }
    if (characters > CHARACTERS_OF_AN_INSERT) await flush();
  }
  if (top) begin(top);
  await flush();
  // The planner takes a new import for an empty one, and would read all of it for each batch.
  if (staged.rows > ROWS_WORTH_ANALYSING)
    await db.$executeRaw`ANALYZE import_row (import_id, line, person, ref, parent, number, reason)`;
  const caveat = [table.caveat ?? [], warningsOf(looks)].flat().join(' ') || null;
  return { ...staged, caveat, digest: hash.digest('hex') };
}
