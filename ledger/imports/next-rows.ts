// Chooses the rows of a batch. All rows of one person go together, wherever they stand in the
// file, so a dry run that saves nothing still counts that person once.
import type { Ties } from '../../domain/files/person.js';
import { LIMITS, type TableRow } from '../../domain/files/table.js';
import { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import type { StoredImport } from './stored-import.js';

export interface BatchRow extends TableRow, Ties {
  /** The person has more rows than an import takes. */
  crowded: boolean;
  /** Another row of the file has its member number. */
  repeated: boolean;
}

export const REPEATED = Prisma.sql`number IS NOT NULL AND EXISTS (
  SELECT FROM import_row other
  WHERE other.number = import_row.number AND other.import_id = import_row.import_id AND other.line <> import_row.line) AS repeated`;

// Few enough that a payment for one of these members never waits long for its lock.
const ROWS_OF_A_BATCH = 500;
const SEATS_OF_A_BATCH = 10;

interface Candidate {
  line: number;
  /** The lines of the same person, up to one past the limit. */
  lines: number[];
}

/** The cursor is null when no row is left. */
export async function nextRows(
  { db }: Reading,
  { id, cursor }: StoredImport,
): Promise<{ rows: BatchRow[]; cursor: number | null }> {
  const candidates = await db.$queryRaw<Candidate[]>`
    SELECT line, ARRAY(
      SELECT line FROM import_row
      WHERE person = next.person AND import_id = next.import_id AND parent IS NULL
      LIMIT ${LIMITS.rowsOfOneMember + 1}) AS lines
    FROM import_row next
    WHERE import_id = ${id}::uuid AND line > ${cursor} AND parent IS NULL
    ORDER BY line LIMIT ${ROWS_OF_A_BATCH}`;

  const chosen: number[] = [];
  const crowded = new Set<number>();
  let last: number | null = null;
  for (const { line, lines } of candidates) {
    if (chosen.length >= ROWS_OF_A_BATCH) break;
    if (lines.length > LIMITS.rowsOfOneMember) crowded.add(line);
    if (lines.length === 0 || crowded.has(line)) chosen.push(line);
    else if (line === Math.min(...lines)) chosen.push(...lines);
    last = line;
  }
  return { rows: await rowsAt({ db }, id, chosen, crowded), cursor: last };
}

export async function nextSeatRows(
  { db }: Reading,
  { id, cursor }: StoredImport,
): Promise<{ rows: BatchRow[]; cursor: number | null }> {
  const rows = await db.$queryRaw<BatchRow[]>`
    SELECT line, cells, person, ref, parent, false AS crowded, ${REPEATED} FROM import_row
    WHERE import_id = ${id}::uuid AND line > ${cursor} AND parent IS NOT NULL
    ORDER BY line LIMIT ${SEATS_OF_A_BATCH}`;
  return { rows, cursor: rows.at(-1)?.line ?? null };
}

async function rowsAt(
  { db }: Pick<Reading, 'db'>,
  importId: string,
  lines: number[],
  crowded: Set<number>,
): Promise<BatchRow[]> {
  const rows = await db.$queryRaw<Omit<BatchRow, 'crowded'>[]>`
    SELECT line, cells, person, ref, parent, ${REPEATED} FROM import_row
    WHERE import_id = ${importId}::uuid AND line = ANY(${lines}::int[]) ORDER BY line`;
  return rows.map((row) => ({ ...row, crowded: crowded.has(row.line) }));
}
