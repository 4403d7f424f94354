// The cells of one sheet as text. A date cell becomes an ISO day, and a formula its last result.
import { posix } from 'node:path';
import {
  isBlank,
  LIMITS,
  pastLimit,
  rowTooLong,
  tooManyColumns,
  tooManyLines,
  type RowLook,
  type TableRow,
} from '../../domain/files/table.js';
import type { Archive, Attributes } from './archive.js';
import { formatter } from './cell-format.js';
import { MergedCells } from './merged-cells.js';

interface Style {
  show: (raw: string) => string;
  struck: boolean;
}

export interface Lookups {
  texts: string[];
  styles: Style[];
}

/** What a sheet keeps apart from its rows. */
interface Extras {
  /** By the reference of a merged cell, its last line. */
  merges: Map<string, number>;
  commentedLines: Set<number>;
}

const MOST_STYLES = 100_000;
const BUILT_IN_DATES = /^(1[45]|22|2[7-9]|3[016]|5[0-478])$/;
const MERGE = /<(?:\w+:)?mergeCell ref=["']([A-Z]{1,3}(\d{1,9})):[A-Z]{1,3}(\d{1,9})["']/g;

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

/** A date is a number whose style shows it as one. Workbooks from old Macs count days from 1904. */
export async function readStyles(
  archive: Archive,
  part: string,
  from1904: boolean,
): Promise<Style[]> {
  const codes = new Map(Object.entries({ 16: 'd-m', 17: 'm-y', 18: 'h', 20: 'h' }));
  const styles: Style[] = [];
  const struckFonts: boolean[] = [];
  let list = '';
  await archive.read(part, {
    open(tag, { numFmtId = '', formatCode = '', fontId, val }) {
      if (codes.size + struckFonts.length + styles.length > MOST_STYLES) return;
      if (['numFmts', 'fonts', 'cellXfs'].includes(tag)) list = tag;
      if (list === 'numFmts' && tag === 'numFmt') codes.set(numFmtId, formatCode.slice(0, 255));
      if (list === 'fonts' && tag === 'font') struckFonts.push(false);
      if (list === 'fonts' && tag === 'strike') struckFonts.splice(-1, 1, isTrue(val ?? '1'));
      if (list !== 'cellXfs' || tag !== 'xf') return;
      const code = codes.get(numFmtId) ?? (BUILT_IN_DATES.test(numFmtId) ? 'd-m-y' : '');
      const struck = !!struckFonts[Number(fontId)];
      styles.push({ show: formatter(code, from1904 ? 1462 : 0), struck });
    },
    close(tag) {
      if (tag === list) list = '';
    },
  });
  return styles;
}

export function isTrue(attribute?: string): boolean {
  return attribute === '1' || attribute === 'true';
}

export async function readExtras(archive: Archive, part: string): Promise<Extras> {
  const extras: Extras = { merges: new Map(), commentedLines: new Set() };
  // Merges follow the last row, and a search finds them much sooner than a second parse.
  let tail = '';
  for await (const chunk of archive.texts(part)) {
    const text = tail + chunk;
    for (const [, first = '', line, lastLine] of text.matchAll(MERGE))
      if (line !== lastLine) extras.merges.set(structuredClone(first), Number(lastLine));
    if (extras.merges.size > LIMITS.mergedCells)
      throw pastLimit('workbook_too_large', 'The sheet has', LIMITS.mergedCells, 'merged cells');
    tail = text.slice(-100);
  }
  const { dir, base } = posix.parse(part);
  let comments = '';
  await archive.read(`${dir}/_rels/${base}.rels`, {
    open(_, { Type, Target = '' }) {
      if (Type?.endsWith('/comments')) comments = posix.resolve('/', dir, Target).slice(1);
    },
  });
  await archive.read(comments, {
    open(tag, { ref = '' }) {
      const line = Number(ref.replace(/\D/g, ''));
      if (tag === 'comment' && line <= LIMITS.lines) extras.commentedLines.add(line);
    },
  });
  return extras;
}

export async function* sheetRows(
  archive: Archive,
  part: string,
  lookups: Lookups,
  extras?: Extras,
): AsyncGenerator<TableRow> {
  const merged = new MergedCells();
  const ready: TableRow[] = [];
  const text = new CellText();
  let row: TableRow = { line: 0, cells: [] };
  let cell: Attributes = {};
  let column = -1;
  let length = 0;

  const hasLook = (look: RowLook): void => void (row.looks ??= []).push(look);
  const store = (value: string): void => {
    if (!value) return;
    if (column >= LIMITS.columns) throw tooManyColumns(row.line);
    if ((length += value.length) > LIMITS.rowBytes) throw rowTooLong(`Line ${row.line}`);
    while (row.cells.length < column) row.cells.push('');
    row.cells[column] = value;
    if (lookups.styles[Number(cell.s)]?.struck) hasLook('struck');
    const lastLine = extras?.merges.get(cell.r ?? '');
    if (lastLine) merged.add(column, value, lastLine);
  };
  const steps = archive.walk(part, {
    open(tag, attributes) {
      if (tag === 'row') {
        row = { line: Math.max(parseInt(attributes.r ?? '') || 0, row.line + 1), cells: [] };
        if (row.line > LIMITS.lines) throw tooManyLines();
        [column, length] = [-1, 0];
        if (isTrue(attributes.hidden)) hasLook('hidden');
        if (extras?.commentedLines.has(row.line)) hasLook('commented');
      } else if (tag === 'c') {
        cell = attributes;
        column = columnOf(attributes.r) ?? column + 1;
      } else text.mark(tag, true);
    },
    text: (piece) => text.add(piece),
    close(tag) {
      if (tag === 'c') store(valueOf(text.take(), cell, lookups));
      else if (tag === 'row' && !isBlank(row.cells))
        ready.push({ ...row, merged: merged.fill(row) });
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
  if (type !== 'n') return raw;
  // Excel shows 15 digits, and writes 30.1 as 30.100000000000001.
  const number = /\.\d{12}/.test(raw) ? String(Number(Number(raw).toPrecision(15))) : raw;
  return lookups.styles[Number(style)]?.show(number) ?? number;
}
