import type { Config } from '../../domain/config/config.js';
import { isUuid } from '../../domain/fields.js';
import type { ImportOptions } from '../../domain/files/options.js';
import type { Survey, Today } from '../../domain/files/survey.js';
import type { TableRow } from '../../domain/files/table.js';
import type { Tally } from '../../domain/files/tally.js';
import { Refusal } from '../../domain/refusal.js';
import type { Import as Row } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';

export const IMPORT_STATES = ['running', 'done', 'failed'] as const;
export type ImportState = (typeof IMPORT_STATES)[number];

/** An import's row, with its JSON and text columns narrowed to what is put there. */
export type StoredImport = Omit<Row, 'state' | 'phase' | 'options' | 'survey' | 'tally'> & {
  state: ImportState;
  phase: 'terms' | 'seats';
  options: ImportOptions;
  survey: Survey | null;
  tally: Tally;
};

/** An import whose file could be read. */
export type Job = StoredImport & { survey: Survey };

/** Until the whole file is stored, an import is in this state and no caller sees it. */
export const RECEIVING = 'receiving';

export function toImport(row: Row): StoredImport {
  return row as unknown as StoredImport;
}

export async function findImport({ db }: Reading, id: string): Promise<StoredImport> {
  const row = isUuid(id) ? await db.import.findUnique({ where: { id } }) : null;
  if (!row || row.state === RECEIVING) throw Refusal.missing('import', id);
  return toImport(row);
}

export function todayOf(config: Config, now: Date): Today {
  return { timeZone: config.organisation.timeZone, year: now.getUTCFullYear() };
}

/** The stored rows in order, a page at a time. */
export async function* storedRows(
  { db }: Reading,
  importId: string,
  which: { reason?: { not: null } } = {},
): AsyncGenerator<(TableRow & { reason: string | null })[]> {
  for (let after = 0; ;) {
    const rows = await db.importRow.findMany({
      where: { importId, line: { gt: after }, ...which },
      select: { line: true, cells: true, reason: true },
      orderBy: { line: 'asc' },
      take: 1000,
    });
    const last = rows.at(-1);
    if (!last) return;
    yield rows.map((row) => ({ ...row, cells: row.cells as string[] }));
    after = last.line;
  }
}
