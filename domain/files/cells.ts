// Text on its way into and out of a spreadsheet's cell.
import { stringify } from 'csv-stringify/sync';

// Apostrophes are looked past, so that a text which really starts with '= also survives the trip.
const FORMULA = /^'*\s*[=+\-@＝＋－＠]/;
const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g;

/** Excel takes a CSV file for UTF-8 only if it starts with this. */
export const BYTE_ORDER_MARK = '\ufeff';

/** Follows the day of a workbook's cell that shows no year. It matters only for a birthday. */
export const YEAR_NOT_SHOWN = ' (year not shown)';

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
  const text = cell.replace(YEAR_NOT_SHOWN, '').replace(INVISIBLE, '');
  return unguarded(text.trim()).replace(/\s+/g, ' ').normalize();
}

/** What is left of a header or a name when case, accents, spaces and punctuation do not count. */
export function gist(text: string): string {
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

const ERROR = /^(#(N\/A|NV|N\/B|N\/D|[\p{L}¡¿/0]{3,12}[!?]|#+)|Err:\d{3})$/u;
const NOTHING =
  /^(n[/.]?a\.?|none|null|nil|unknown|[-–—?.]+|0000-00-00.*|00?[./]00?[./]00(00)?|keine?|unbekannt|aucune?|néant|inconnu|ningun[oa]|geen|onbekend|n\.?v\.?t\.?)$/i;
// How Excel and LibreOffice show a formula's zero in a date cell.
const DAY_ZERO =
  /^(1899-12-30|(30[./-]12|12[./-]30)[./-]1899|1900-01-00|(00?[./-]0?1|0?1[./-]00?)[./-]1900)$/;
const YES = /^(y|yes|true|1|x|[✓✔☑√]\ufe0f?|j|ja|wahr|oui|vrai|s[ií]|verdadero|waar)$/i;
const NO = /^(n|no\.?|[✗✘❌☐]|false|0|off|nein|falsch|non|faux|falso|nee|onwaar)$/i;

/** What a spreadsheet shows for a formula that failed, such as #N/A or #REF!. */
export const isError = (text: string): boolean => ERROR.test(text);
/** What people write in place of a blank. */
export const isNothing = (text: string): boolean => NOTHING.test(text);
export const isYes = (text: string): boolean => YES.test(text);
export const isNo = (text: string): boolean => NO.test(text);
/** Under "Archived" or "Unsubscribed", a date or a remark means yes. */
export const isMarked = (text?: string): boolean =>
  !!text && !isNo(text) && !isNothing(text) && !DAY_ZERO.test(text);

export function quoted(cell: string): string {
  return `"${cell.length > 80 ? `${cell.slice(0, 80).replace(/\p{Surrogate}$/u, '')}…` : cell}"`;
}
