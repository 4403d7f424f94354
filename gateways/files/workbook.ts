// Finds the sheet of an xlsx or ods workbook that holds the members.
import { posix } from 'node:path';
import { gist, quoted } from '../../domain/files/cells.js';
import { headerScore } from '../../domain/files/columns.js';
import type { Mapping } from '../../domain/files/options.js';
import { LIMITS, unreadable, type FileTable, type TableRow } from '../../domain/files/table.js';
import { Refusal } from '../../domain/refusal.js';
import { Archive } from './archive.js';
import { isOds, odsRows, surveyOds } from './ods.js';
import {
  isTrue,
  readExtras,
  readSharedTexts,
  readStyles,
  sheetRows,
  type Lookups,
} from './sheet.js';

interface Sheet {
  name: string;
  part: string;
  hidden: boolean;
}

interface Candidate extends Omit<Sheet, 'part'> {
  score: number;
  rows: (archive: Archive) => AsyncIterable<TableRow>;
}

// The longest that a mailbox and a label of a domain may be.
const ADDRESS = /^\s*[^\s@]{1,64}@[^\s@.]{1,63}\./;

export class SheetRequired extends Refusal {
  constructor(readonly sheets: string[]) {
    const message = `The sheets ${sheets.map(quoted).join(', ')} could each be the list of members. Name one with --sheet (sheet in the API).`;
    super('malformed', 'sheet_required', message);
  }
}

type Hints = { sheet?: string; mapping?: Mapping };

export async function openWorkbook(path: string, hints: Hints): Promise<FileTable> {
  const archive = await Archive.open(path);
  try {
    const sheets = await (isOds(archive) ? odsSheets : xlsxSheets)(archive, hints);
    const candidates = hints.sheet
      ? [sheetNamed(sheets, hints.sheet)]
      : sheets.filter(({ hidden }) => !hidden);
    const [sheet, ...rest] = candidates.toSorted((a, b) => b.score - a.score);
    if (!sheet)
      throw unreadable(
        'The file is a zip archive, but not an .xlsx or .ods workbook with a sheet. Save it as one, or as CSV.',
      );
    // The best header is as often that of the members who have left.
    const likely = candidates.filter(({ score }) => score >= Math.min(Math.max(sheet.score, 1), 2));
    if (likely.length > 1) throw new SheetRequired(likely.map(({ name }) => name));
    const others = rest.filter(({ score }) => score > 0.5);
    return {
      format: `${isOds(archive) ? 'ods' : 'xlsx'}, sheet ${quoted(sheet.name)}`,
      caveat:
        others.length > 0
          ? `Only the sheet ${quoted(sheet.name)} was read. Import ${listed(others)} with --sheet (sheet in the API).`
          : null,
      rows: rowsOf(path, sheet),
    };
  } finally {
    archive.close();
  }
}

// It opens the file again, so that a table which is never read holds nothing open.
async function* rowsOf(path: string, sheet: Candidate): AsyncGenerator<TableRow> {
  const archive = await Archive.open(path);
  try {
    yield* sheet.rows(archive);
  } finally {
    archive.close();
  }
}

async function odsSheets(archive: Archive, { mapping }: Hints): Promise<Candidate[]> {
  const sheets = await surveyOds(archive, ({ top, ...sheet }) => ({
    ...sheet,
    score: scoreOf(top, mapping),
  }));
  return sheets.map((sheet, at) => ({ ...sheet, rows: (opened) => odsRows(opened, at) }));
}

async function xlsxSheets(archive: Archive, hints: Hints): Promise<Candidate[]> {
  const { sheets, lookups } = await readContents(archive);
  const candidates: Candidate[] = [];
  for (const { part, name, hidden } of sheets) {
    const rows: Candidate['rows'] = async function* (opened) {
      yield* sheetRows(opened, part, lookups, await readExtras(opened, part));
    };
    const top: TableRow[] = [];
    if (!hidden && !hints.sheet)
      for await (const row of sheetRows(archive, part, lookups))
        if (top.push(row) > LIMITS.rowsAboveHeader) break;
    candidates.push({ name, hidden, rows, score: scoreOf(top, hints.mapping) });
  }
  return candidates;
}

async function readContents(archive: Archive): Promise<{ sheets: Sheet[]; lookups: Lookups }> {
  // By id, and by the last word of their type.
  const parts = new Map<string, string>();
  await archive.read('xl/_rels/workbook.xml.rels', {
    open(_, { Id, Type = '', Target }) {
      if (!Id || !Target || parts.size > 10_000) return;
      const part = posix.resolve('/xl', Target).slice(1);
      parts.set(Id, part).set(posix.basename(Type), part);
    },
  });
  const sheets: Sheet[] = [];
  let from1904 = false;
  await archive.read('xl/workbook.xml', {
    open(tag, { name = '', state = 'visible', date1904, ...rest }) {
      if (tag === 'workbookPr') from1904 ||= isTrue(date1904);
      const id = Object.entries(rest).find(([key]) => key.endsWith(':id'))?.[1];
      const part = tag === 'sheet' && parts.get(id ?? '');
      if (part && !sheets.some((sheet) => sheet.part === part))
        sheets.push({ name, part, hidden: state !== 'visible' });
    },
  });
  const texts = await readSharedTexts(
    archive,
    parts.get('sharedStrings') ?? 'xl/sharedStrings.xml',
  );
  const styles = await readStyles(archive, parts.get('styles') ?? 'xl/styles.xml', from1904);
  return { sheets, lookups: { texts, styles } };
}

function sheetNamed(sheets: Candidate[], wanted: string): Candidate {
  const sheet =
    sheets.find(({ name }) => name === wanted) ??
    sheets.find(({ name }) => gist(name) === gist(wanted));
  if (sheet) return sheet;
  throw unreadable(`The workbook has no sheet ${quoted(wanted)}. It has ${listed(sheets)}.`);
}

function listed(sheets: Candidate[]): string {
  return sheets.map(({ name }) => quoted(name)).join(', ');
}

/**
 * That of its best header. One with no row under it only beats a sheet that has none. Under
 * headers that are not known, a sheet with emails is likely, and any other table possible.
 */
function scoreOf(top: TableRow[], mapping?: Mapping): number {
  const scores = top.map(({ cells }) => headerScore(cells, mapping));
  const full = top.filter(({ cells }) => cells.filter(Boolean).length > 1);
  const addressed = full.filter(({ cells }) => cells.some((cell) => ADDRESS.test(cell)));
  const shape = addressed.length > 1 ? 2 : full.length > 2 ? 0.75 : 0;
  return Math.max(shape, ...scores.slice(0, -1), Math.min(scores.at(-1) ?? 0, 0.5));
}
