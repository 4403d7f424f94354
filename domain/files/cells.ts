// Text on its way into and out of a spreadsheet's cell.
import { stringify } from 'csv-stringify/sync';

// Apostrophes are looked past, so that a text which really starts with '= also survives the trip.
const FORMULA = /^'*\s*[=+\-@＝＋－＠]/;
const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g;

/** Excel takes a CSV file for UTF-8 only if it starts with this. */
export const BYTE_ORDER_MARK = '\ufeff';

/** Lines of CSV in which no cell can be taken for a formula. */
export function csvLines(rows: string[][]): string {
  const guarded = rows.map((row) => row.map((cell) => (FORMULA.test(cell) ? `'${cell}` : cell)));
  // Where Excel splits on semicolons or tabs, a formula could otherwise start after one.
  return stringify(guarded, { record_delimiter: 'windows', quoted_match: /[\r\n;\t]/ });
}

/** Undoes the guard of `csvLines`. */
export function unguarded(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

/** A cell as one line, without the spaces and invisible marks that pasting leaves behind. */
export function tidy(cell: string): string {
  return unguarded(cell.replace(INVISIBLE, '').trim()).replace(/\s+/g, ' ').normalize();
}

/** What is left of a header or a name when case, accents, spaces and punctuation do not count. */
export function gist(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

export function quoted(cell: string): string {
  return `"${cell.length > 80 ? `${cell.slice(0, 80).replace(/\p{Surrogate}$/u, '')}…` : cell}"`;
}
