// Finds the sheet of an xlsx workbook that holds the members.
import { posix } from 'node:path';
import { gist, quoted } from '../../domain/files/cells.js';
import { headerScore } from '../../domain/files/columns.js';
import type { Mapping } from '../../domain/files/options.js';
import { LIMITS, unreadable, type FileTable, type TableRow } from '../../domain/files/table.js';
import { Archive } from './archive.js';
import { readDateStyles, readSharedTexts, sheetRows, type Lookups } from './sheet.js';

interface Sheet {
  name: string;
  part: string;
  hidden: boolean;
}

export async function openWorkbook(
  path: string,
  hints: { sheet?: string; mapping?: Mapping },
): Promise<FileTable> {
  const archive = await Archive.open(path);
  try {
    const { sheets, lookups } = await readContents(archive);
    const candidates = hints.sheet
      ? [sheetNamed(sheets, hints.sheet)]
      : sheets.filter(({ hidden }) => !hidden);
    const scores: number[] = [];
    for (const { part } of candidates) {
      scores.push(await bestHeader(sheetRows(archive, part, lookups), hints.mapping));
    }
    const sheet = candidates[scores.indexOf(Math.max(...scores))];
    if (!sheet)
      throw unreadable(
        'The file is a zip archive, but not an .xlsx workbook with a sheet. Save it as CSV or .xlsx.',
      );
    const others = candidates.filter((other, at) => other !== sheet && scores[at]);
    const names = others.map(({ name }) => quoted(name)).join(', ');
    return {
      format: `xlsx, sheet ${quoted(sheet.name)}`,
      caveat: names
        ? `Only the sheet ${quoted(sheet.name)} was read. Import ${names} with --sheet (sheet in the API).`
        : null,
      rows: rowsOf(path, sheet, lookups),
    };
  } finally {
    archive.close();
  }
}

// It opens the file again, so that a table which is never read holds nothing open.
async function* rowsOf(path: string, sheet: Sheet, lookups: Lookups): AsyncGenerator<TableRow> {
  const archive = await Archive.open(path);
  try {
    yield* sheetRows(archive, sheet.part, lookups);
  } finally {
    archive.close();
  }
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
    open(tag, { name = '', state = 'visible', date1904 = '', ...rest }) {
      if (tag === 'workbookPr') from1904 ||= /^(1|true)$/.test(date1904);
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
  const dateStyles = await readDateStyles(archive, parts.get('styles') ?? 'xl/styles.xml');
  return { sheets, lookups: { texts, dateStyles, from1904 } };
}

function sheetNamed(sheets: Sheet[], wanted: string): Sheet {
  const sheet = sheets.find(({ name }) => gist(name) === gist(wanted));
  if (sheet) return sheet;
  const names = sheets.map(({ name }) => quoted(name)).join(', ');
  throw unreadable(`The workbook has no sheet ${quoted(wanted)}. It has ${names}.`);
}

async function bestHeader(rows: AsyncIterable<TableRow>, mapping?: Mapping): Promise<number> {
  const scores = [0];
  for await (const { cells } of rows) {
    if (scores.push(headerScore(cells, mapping)) > LIMITS.rowsAboveHeader) break;
  }
  return Math.max(...scores);
}
