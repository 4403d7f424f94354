// The sheets of an OpenDocument workbook, as LibreOffice saves it. All of them are in one part.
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
import type { Archive, Attributes, Visitor } from './archive.js';
import { asShown, DIALLED } from './cell-format.js';
import { MergedCells } from './merged-cells.js';

const CONTENT = 'content.xml';
const DAY_ZERO = '1899-12-30';
const MOST_STYLES = 100_000;
const MOST_SHEETS = 1000;
// Comments and drawings have paragraphs too, and can hold tables.
const ASIDES = new Set([
  'annotation',
  'frame',
  'custom-shape',
  'shapes',
  'tracked-changes',
  'dde-links',
]);

export interface OdsSheet {
  name: string;
  hidden: boolean;
  /** Its first rows, among which the header is. */
  top: TableRow[];
}

export function isOds(archive: Archive): boolean {
  return archive.sizeOf(CONTENT) !== undefined;
}

/** One pass finds every sheet. `judge` keeps what it needs of each, so that their rows can go. */
export async function surveyOds<Verdict>(
  archive: Archive,
  judge: (sheet: OdsSheet) => Verdict,
): Promise<Verdict[]> {
  const verdicts: Verdict[] = [];
  let top: TableRow[] = [];
  const reader = new OdsReader({
    wants: () => top.length <= LIMITS.rowsAboveHeader,
    row: (row) => top.push(row),
    end(name, hidden) {
      if (verdicts.push(judge({ name, hidden, top })) > MOST_SHEETS)
        throw pastLimit('workbook_too_large', 'The workbook has', MOST_SHEETS, 'sheets');
      top = [];
    },
  });
  await archive.read(CONTENT, reader);
  return verdicts;
}

export async function* odsRows(archive: Archive, sheet: number): AsyncGenerator<TableRow> {
  const styles = new OdsReader({ wants: () => false });
  await archive.read('styles.xml', styles);
  const ready: [TableRow, number][] = [];
  let [current, characters] = [0, 0];
  const reader = new OdsReader(
    {
      wants: () => current === sheet,
      row: (row, times) => ready.push([row, times]),
      end: () => (current += 1),
    },
    styles.shown,
    styles.struck,
  );
  const steps = archive.walk(CONTENT, reader);
  try {
    while (current <= sheet && !(await steps.next()).done) {
      for (const [row, times] of ready.splice(0)) {
        const cells = row.merged ?? row.cells;
        // A few bytes can repeat a row a million times.
        characters += cells.reduce((sum, cell) => sum + cell.length + 1, 0) * times;
        if (characters > LIMITS.unpackedBytes)
          throw pastLimit(
            'workbook_too_large',
            'The workbook unpacks to',
            LIMITS.unpackedBytes,
            'MB',
          );
        for (let again = 0; again < times; again += 1) yield { ...row, line: row.line + again };
      }
    }
  } finally {
    await steps.return(undefined);
  }
}

interface Listener {
  wants(): boolean;
  row?(row: TableRow, times: number): unknown;
  end?(name: string, hidden: boolean): unknown;
}

class OdsReader implements Visitor {
  private readonly hiddenStyles = new Set<string>();
  private style = '';
  private inSpreadsheet = false;
  private asides = 0;
  private sheet: Attributes = {};
  private columnStyles: (string | undefined)[] = [];
  private row = { line: 1, times: 1, cells: [] as string[], column: 0, length: 0 };
  private looks?: RowLook[];
  private merged = new MergedCells();
  private cell: Attributes | null = null;
  private paragraphs = 0;
  private inParagraph = false;
  private value = '';

  constructor(
    private readonly listener: Listener,
    /** By style, the parts of a day that its cells show. */
    readonly shown = new Map<string, string>(),
    readonly struck = new Set<string>(),
  ) {}

  open(tag: string, given: Attributes): void {
    if (tag === 'annotation') this.hasLook('commented');
    if (ASIDES.has(tag)) this.asides += 1;
    if (this.asides > 0) return;
    const attributes: Attributes = {};
    for (const [name, value] of Object.entries(given))
      attributes[name.slice(name.indexOf(':') + 1)] = value;
    if (tag === 'spreadsheet') this.inSpreadsheet = true;
    if (!this.inSpreadsheet) return this.openStyle(tag, attributes);

    const columns = count(attributes['number-columns-repeated']);
    if (tag === 'table') {
      [this.sheet, this.columnStyles, this.row.line] = [attributes, [], 1];
      this.merged = new MergedCells();
    } else if (tag === 'table-column') {
      const room = Math.min(columns, LIMITS.columns - this.columnStyles.length);
      this.columnStyles.push(
        ...Array<string | undefined>(room).fill(attributes['default-cell-style-name']),
      );
    } else if (tag === 'table-row') {
      this.row = {
        line: this.row.line,
        times: count(attributes['number-rows-repeated']),
        cells: [],
        column: 0,
        length: 0,
      };
      this.looks = (attributes.visibility ?? 'visible') === 'visible' ? undefined : ['hidden'];
    } else if (tag.endsWith('table-cell'))
      [this.cell, this.value, this.paragraphs] = [attributes, '', 0];
    else if (tag === 'p') {
      this.inParagraph = true;
      if (this.paragraphs++ > 0) this.text('\n');
    } else if (tag === 's')
      this.text(' '.repeat(Math.min(count(attributes.c), LIMITS.rowBytes + 1)));
    else if (tag === 'tab' || tag === 'line-break') this.text(tag === 'tab' ? '\t' : '\n');
  }

  text(text: string): void {
    if (!this.inParagraph || this.asides > 0 || !this.listener.wants()) return;
    if ((this.value += text).length > LIMITS.rowBytes) throw rowTooLong('A cell');
  }

  close(tag: string): void {
    if (ASIDES.has(tag)) this.asides -= 1;
    if (this.asides > 0 || !this.inSpreadsheet) return;
    if (tag === 'p') this.inParagraph = false;
    else if (tag.endsWith('table-cell')) this.closeCell(this.cell ?? {});
    else if (tag === 'table')
      this.listener.end?.(
        this.sheet.name ?? '',
        this.hiddenStyles.has(this.sheet['style-name'] ?? ''),
      );
    else if (tag === 'table-row') {
      const { line, times, cells } = this.row;
      this.row.line += times;
      // A sheet ends with a million blank rows.
      if (isBlank(cells)) return;
      if (line + times - 1 > LIMITS.lines) throw tooManyLines();
      const merged = this.merged.fill({ line, cells });
      this.listener.row?.({ line, cells, merged, looks: this.looks }, times);
    }
  }

  private hasLook(look: RowLook): void {
    if (!this.looks?.includes(look)) this.looks = [...(this.looks ?? []), look];
  }

  private openStyle(tag: string, attributes: Attributes): void {
    const { shown } = this;
    if (shown.size + this.hiddenStyles.size + this.struck.size > MOST_STYLES) return;
    if (tag === 'style' || tag.endsWith('-style')) this.style = attributes.name ?? '';
    const inherited = shown.get(attributes['data-style-name'] ?? '');
    if (tag === 'style' && inherited) shown.set(this.style, inherited);
    if (tag === 'day' || tag === 'month' || tag === 'year')
      shown.set(this.style, `${shown.get(this.style) ?? ''}${tag.charAt(0)}`.slice(-9));
    if ((attributes['text-line-through-style'] ?? 'none') !== 'none') this.struck.add(this.style);
    if (tag === 'table-properties' && attributes.display === 'false')
      this.hiddenStyles.add(this.style);
  }

  private closeCell(cell: Attributes): void {
    const { row } = this;
    const times = count(cell['number-columns-repeated']);
    const style = cell['style-name'] ?? this.columnStyles[row.column] ?? '';
    const value = this.listener.wants() ? this.valueOf(cell, style) : '';
    if (value) {
      if (row.column + times > LIMITS.columns) throw tooManyColumns(row.line);
      if ((row.length += value.length * times) > LIMITS.rowBytes)
        throw rowTooLong(`Line ${row.line}`);
      while (row.cells.length < row.column + times)
        row.cells.push(row.cells.length < row.column ? '' : value);
      if (this.struck.has(style)) this.hasLook('struck');
      const rows = count(cell['number-rows-spanned']);
      if (rows > 1) this.merged.add(row.column, value, row.line + rows - 1);
    }
    row.column += times;
  }

  private valueOf(cell: Attributes, style: string): string {
    const day = cell['date-value']?.slice(0, 10);
    // A formula that points at a blank gives zero, whatever its cell makes of that.
    if (day === DAY_ZERO || (cell.value === '0' && cell['value-type'] !== 'error')) return '0';
    const number =
      cell['value-type'] === 'error' || DIALLED.test(this.value) ? undefined : cell.value;
    const text = day
      ? asShown(day, this.shown.get(style) ?? 'dmy')
      : (cell['boolean-value'] ?? number ?? this.value);
    // The copy lets go of the chunk that the text was cut from.
    return Buffer.from(text.replaceAll('\0', '')).toString();
  }
}

function count(text = ''): number {
  return Math.max(parseInt(text) || 1, 1);
}
