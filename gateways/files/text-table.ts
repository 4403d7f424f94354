// CSV and its kin.
import { createReadStream } from 'node:fs';
import { Readable, pipeline } from 'node:stream';
import { CsvError, parse, type Options } from 'csv-parse';
import { parse as parseAtOnce } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { headerScore } from '../../domain/files/columns.js';
import { recogniseLayout } from '../../domain/files/layouts.js';
import type { Mapping } from '../../domain/files/options.js';
import {
  isBlank,
  LIMITS,
  rowTooLong,
  tooManyColumns,
  tooManyLines,
  unreadable,
  type FileTable,
  type TableRow,
} from '../../domain/files/table.js';
import { findEncoding } from './encoding.js';

const SEPARATORS = { ',': 'commas', ';': 'semicolons', '\t': 'tabs', '|': 'bars' };
type Separator = keyof typeof SEPARATORS;

const BREAK = /\r\n|\n|\r/g;
const LENIENT: Options = {
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  max_record_size: LIMITS.rowBytes,
};

export interface TextHints {
  encoding?: string;
  /** Helps to find the separator and the sheet of a file with unusual headers. */
  mapping?: Mapping;
  /** How much a row looks like the header, for a table that is not of members. */
  score?: (cells: string[]) => number;
}

export async function openText(path: string, head: Buffer, hints: TextHints): Promise<FileTable> {
  const { name, caveat } = await findEncoding(path, head, hints.encoding);
  let top = '';
  for await (const text of decoded(path, name)) {
    top += text;
    if (top.length > 60_000) break;
  }
  const separator = separatorOf(top, hints.score ?? ((cells) => headerScore(cells, hints.mapping)));
  const text = decoded(path, name);
  return {
    format: `text in ${name}, separated by ${SEPARATORS[separator]}`,
    caveat,
    rows: rowsOf(hasBackslashQuotes(top) ? requoted(text) : text, separator),
  };
}

async function* decoded(path: string, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding);
  let unbroken = 0;
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    const text = decoder.write(chunk);
    if (text.includes('\0'))
      throw unreadable(
        'The file holds a NUL character, so it is not text. Save it as CSV or .xlsx.',
      );
    // The parser's own limit does not count separators.
    unbroken = /[\r\n]/.test(text) ? 0 : unbroken + text.length;
    if (unbroken > LIMITS.rowBytes) throw rowTooLong('A line');
    // DOS marks the end of a file with Ctrl-Z.
    yield text.replaceAll('\x1a', '');
  }
  yield decoder.end() ?? '';
}

/** Paid Memberships Pro quotes every cell, and writes a quote inside one as \". */
function hasBackslashQuotes(top: string): boolean {
  const [header = '', first = ''] = top.split(/[\r\n]+/, 2);
  const isTheirs =
    !header.includes('"') && recogniseLayout(header.split(',')) === 'paidMembershipsPro';
  return (isTheirs && first.startsWith('"')) || /\\"\p{L}/u.test(top);
}

async function* requoted(text: AsyncIterable<string>): AsyncGenerator<string> {
  let held = '';
  for await (const piece of text) {
    const whole = held + piece;
    held = whole.endsWith('\\') ? '\\' : '';
    yield whole.slice(0, whole.length - held.length).replaceAll('\\"', '""');
  }
  yield held;
}

/** The one that gives the best header, or failing that the most cells. */
function separatorOf(top: string, score: (cells: string[]) => number): Separator {
  const scored = (Object.keys(SEPARATORS) as Separator[]).map((delimiter) => {
    const options = { ...LENIENT, delimiter, skip_records_with_error: true };
    const rows = parseAtOnce(top, options)
      .filter((cells) => !isBlank(cells))
      .slice(0, LIMITS.rowsAboveHeader + 1);
    const header = Math.max(0, ...rows.map(score));
    return { delimiter, header, cells: rows.flat().length };
  });
  scored.sort((a, b) => b.header - a.header || b.cells - a.cells);
  return scored[0]?.delimiter ?? ',';
}

async function* rowsOf(text: AsyncIterable<string>, delimiter: string): AsyncGenerator<TableRow> {
  // Counted as the parser goes, since a fault overtakes the rows that wait to be read.
  let next = 1;
  const numbered = (cells: string[]): TableRow | null => {
    const line = next;
    next += cells.reduce((lines, cell) => lines + (cell.match(BREAK)?.length ?? 0), 1);
    if (line > LIMITS.lines) throw tooManyLines();
    if (cells.length > LIMITS.columns) throw tooManyColumns(line);
    return isBlank(cells) ? null : { line, cells: cells.map(unquoted) };
  };
  const options = { ...LENIENT, delimiter, on_record: numbered } as unknown as Options;
  try {
    yield* pipeline(
      Readable.from(text),
      parse(options),
      () => undefined,
    ) as AsyncIterable<TableRow>;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw unreadable(
      error.code === 'CSV_MAX_RECORD_SIZE'
        ? `${rowTooLong(`Line ${next}`).message} Look for a quote (") that is never closed.`
        : `Line ${next} opens a quote (") that is never closed. Remove it, or close it.`,
    );
  }
}

/** The parser leaves the quotes on a cell that has spaces after them. */
function unquoted(cell: string): string {
  return cell.startsWith('"') ? (/^"(.*)" +$/s.exec(cell)?.[1] ?? cell) : cell;
}
