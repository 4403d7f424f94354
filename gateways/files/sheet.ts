// The cells of one sheet as text. A date cell becomes an ISO day, and a formula its last result.
import {
  isBlank,
  LIMITS,
  pastLimit,
  rowTooLong,
  tooManyColumns,
  tooManyLines,
  type TableRow,
} from '../../domain/files/table.js';
import { dayOfSerial } from '../../domain/files/written-date.js';
import type { Archive, Attributes } from './archive.js';

export interface Lookups {
  texts: string[];
  /** By style, how much of `2027-12-31` its cells show. */
  dateStyles: Map<number, number>;
  /** Workbooks from old Macs count their days from 1904. */
  from1904: boolean;
}

/** A cell that shows "Dec-31" holds the 1st, but means the month. */
export const SHOWN = { day: 10, month: 7, year: 4 };
const DAYS_TO_1904 = 1462;
const LAST_SERIAL = 2_958_466;
const BUILT_IN_DATES = /^(1[4-7]|22|2[7-9]|3[016]|5[0-478])$/;

/** Gathers a cell's text, leaving out its formula and any guide to pronunciation. */
class CellText {
  private value = '';
  private inValue = false;
  private inGuide = false;
  private hasInline = false;

  mark(tag: string, isOpen: boolean): void {
    // Some writers give an inline text as a value too.
    if (tag === 'is' && isOpen) this.value = '';
    if (tag === 'is') this.hasInline = !isOpen;
    if (tag === 'rPh') this.inGuide = isOpen;
    if (tag === 't' || tag === 'v') this.inValue = isOpen && !this.inGuide && !this.hasInline;
  }

  add(text: string): void {
    if (this.inValue) this.value += text;
    if (this.value.length > LIMITS.rowBytes) throw rowTooLong('A cell');
  }

  take(): string {
    const text = this.value.replace(/_x([0-9a-f]{4})_/gi, (_, hex: string) =>
      String.fromCharCode(parseInt(hex, 16)),
    );
    [this.value, this.hasInline] = ['', false];
    // The copy lets go of the chunk that the text was cut from, and mends broken characters.
    return Buffer.from(text.replaceAll('\0', '')).toString();
  }
}

export async function readSharedTexts(archive: Archive, part: string): Promise<string[]> {
  if ((archive.sizeOf(part) ?? 0) > LIMITS.sharedTextBytes)
    throw pastLimit(
      'workbook_too_large',
      "The workbook's texts take",
      LIMITS.sharedTextBytes,
      'MB',
    );
  const texts: string[] = [];
  const cell = new CellText();
  await archive.read(part, {
    open: (tag) => cell.mark(tag, true),
    text: (text) => cell.add(text),
    close: (tag) => (tag === 'si' ? texts.push(cell.take()) : cell.mark(tag, false)),
  });
  return texts;
}

/** A date is a number whose style shows it as one. */
export async function readDateStyles(
  archive: Archive,
  part: string,
): Promise<Lookups['dateStyles']> {
  const dateFormats = new Map([['17', SHOWN.month]]);
  const styles = new Map<number, number>();
  let next: number | null = null;
  await archive.read(part, {
    open(tag, { numFmtId = '', formatCode = '' }) {
      const pattern = formatCode.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|\\./g, '');
      if (tag === 'numFmt' && /[dy]/i.test(pattern))
        dateFormats.set(
          numFmtId,
          /d/i.test(pattern) ? SHOWN.day : /m/i.test(pattern) ? SHOWN.month : SHOWN.year,
        );
      if (tag === 'cellXfs') next = 0;
      if (tag !== 'xf' || next === null) return;
      const shown = dateFormats.get(numFmtId) ?? (BUILT_IN_DATES.test(numFmtId) && SHOWN.day);
      if (shown) styles.set(next, shown);
      next += 1;
    },
    close(tag) {
      if (tag === 'cellXfs') next = null;
    },
  });
  return styles;
}

export async function* sheetRows(
  archive: Archive,
  part: string,
  lookups: Lookups,
): AsyncGenerator<TableRow> {
  const ready: TableRow[] = [];
  const text = new CellText();
  let row: TableRow = { line: 0, cells: [] };
  let cell: Attributes = {};
  let column = -1;
  let length = 0;

  const store = (value: string): void => {
    if (!value) return;
    if (column >= LIMITS.columns) throw tooManyColumns(row.line);
    if ((length += value.length) > LIMITS.rowBytes) throw rowTooLong(`Line ${row.line}`);
    while (row.cells.length < column) row.cells.push('');
    row.cells[column] = value;
  };
  const steps = archive.walk(part, {
    open(tag, attributes) {
      if (tag === 'row') {
        row = { line: Math.max(parseInt(attributes.r ?? '') || 0, row.line + 1), cells: [] };
        if (row.line > LIMITS.lines) throw tooManyLines();
        [column, length] = [-1, 0];
      } else if (tag === 'c') {
        cell = attributes;
        column = columnOf(attributes.r) ?? column + 1;
      } else text.mark(tag, true);
    },
    text: (piece) => text.add(piece),
    close(tag) {
      if (tag === 'c') store(valueOf(text.take(), cell, lookups));
      else if (tag === 'row' && !isBlank(row.cells)) ready.push(row);
      else text.mark(tag, false);
    },
  });
  try {
    while (!(await steps.next()).done) yield* ready.splice(0);
  } finally {
    await steps.return(undefined);
  }
}

function columnOf(reference = ''): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(reference)?.[0];
  if (!letters) return undefined;
  return [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

function valueOf(
  raw: string,
  { t: type = 'n', s: style = '0' }: Attributes,
  lookups: Lookups,
): string {
  if (!raw) return '';
  if (type === 's') return lookups.texts[Number(raw)] ?? '';
  if (type === 'b') return raw === '1' ? 'true' : 'false';
  const shown = lookups.dateStyles.get(Number(style));
  if (type !== 'n' || !shown) return raw;
  const serial = Number(raw) + (lookups.from1904 ? DAYS_TO_1904 : 0);
  return serial >= 1 && serial < LAST_SERIAL ? asShown(dayOfSerial(serial), shown) : raw;
}

/** Only the first day of a month or year can be one that nobody typed. */
export function asShown(day: string, shown: number): string {
  return '0000-01-01'.endsWith(day.slice(shown)) ? day.slice(0, shown) : day;
}
