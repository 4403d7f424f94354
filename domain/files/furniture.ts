// The rows of a list that are about nobody: headings, totals, footnotes and the header again.
import { gist, tidy } from './cells.js';
import type { RowValues } from './fields.js';

const TOTAL = /^\s*((grand |sub-? ?)?totals?( members| paid)?|sum|count)[\s:=\d.,()]*$/i;
const SUMMARY =
  /^\s*((grand |sub-? ?)?totals?|sum of|average|balance|number of|(zwischen|gesamt)?summe|gesamt|insgesamt|anzahl|sous-total|totaux|totales|suma total|(sub)?totaal|aantal)\b|\btotal:?\s*$/i;
const HEADING =
  /\b(members?|memberships?|seniors|juniors|adults|students|families|children|veterans|honorary|committee|section|group|team|squad|list|updated|printed|continued|notes?|paid|unpaid|subs|\w*mitglieder|jugend|senioren|junioren|membres|adhérents|socios|\w*leden)\b/i;
const FORMER =
  /^(ex|past|old) ?-?members|\b(former|resigned|resignations|left|leavers|lapsed|expired|deceased|archived|cancelled|inactive|ehemalige|ausgetreten|verstorben|anciens|bajas|oud-leden|opgezegd)\b/i;

export interface ListShape {
  header: string[];
  /** Members' own names are in capitals, so capitals mark no heading. */
  capitals?: boolean;
}

export function isFurniture(cells: string[], values: RowValues, shape: ListShape): boolean {
  if (values.email?.includes('@') || values.memberId) return false;
  const { header } = shape;
  // Amounts may stand on either side of the word.
  const first = cells.find((cell) => /\p{L}/u.test(cell)) ?? '';
  if (TOTAL.test(first) || header.every((name, at) => gist(cells[at] ?? '') === gist(name)))
    return true;
  const holds = values.plan ?? values.end ?? values.renewalDue ?? values.paid ?? values.parent;
  if (!holds && SUMMARY.test(first)) return true;
  // "Juniors", with a count or a sum beside it in a column that says nothing of a person.
  const [only, other] = Object.values(values);
  const labelsSums = !other && only === tidy(first) && (HEADING.test(only) || only.endsWith(':'));
  return labelsSums || headingIn(cells, values, shape) !== null;
}

/** The text of a row that has just one, and one that is not like a name. */
export function headingIn(cells: string[], values: RowValues, shape: ListShape): string | null {
  const [only, other] = new Set(cells.map(tidy).filter(Boolean));
  if (!only || other || only.includes('@')) return null;
  const name = values.name ?? values.firstName ?? values.lastName ?? values.organisation;
  const words = only.split(' ').length;
  const unlikeName =
    /[\d:*=!?]|^[-–—_(]/.test(only) ||
    !/\p{L}/u.test(only) ||
    words > 6 ||
    HEADING.test(only) ||
    FORMER.test(only) ||
    (isInCapitals(only) && !shape.capitals) ||
    (words === 1 && /^\p{Script=Latin}/u.test(only) && shape.header.length > 2);
  return !name || unlikeName ? only : null;
}

/** Not a footnote such as "Two members left in May". */
export function headsFormerMembers(heading: string): boolean {
  return FORMER.test(heading) && heading.split(' ').length <= 4;
}

export function isInCapitals(text: string): boolean {
  return /\p{Lu}{2}/u.test(text) && !/\p{Ll}/u.test(text);
}
