// The rows of a list that are about nobody: headings, totals, footnotes and the header again.
import { gist, tidy } from './cells.js';
import type { RowValues } from './fields.js';

const TOTAL = /^\s*((grand |sub-? ?)?totals?( members| paid)?|sum|count)[\s:=\d.,()]*$/i;
const SUMMARY =
  /^\s*((grand |sub-? ?)?totals?|sum of|average|balance|(brought|carried) forward|cash (in hand|at bank)|übertrag|saldo|solde|number of|(zwischen|gesamt)?summe|gesamt|insgesamt|anzahl|sous-total|totaux|totales|suma total|(sub)?totaal|aantal)\b|\btotal:?\s*$/i;
const HEADING =
  /\b(members?|memberships?|seniors|juniors|adults|students|families|children|veterans|honorary|ladies|gentlemen|singles|doubles|officers|committee|vorstand|bestuur|directiva|section|group|team|squad|list|updated|printed|continued|notes?|paid|unpaid|subs|\w*mitglieder|jugend|senioren|junioren|membres|adhérents|socios|\w*leden)\b/i;
const FORMER =
  /^(ex|past|old) ?-?members|\b(former|resigned|resignations|left|leavers|lapsed|expired|deceased|archived|cancelled|inactive|(ehemalig|ausgetreten|verstorben)(e|en)?|anciens|démissionnaires|décédés|antiguos|fallecidos|bajas|oud-leden|voormalige|overleden|opgezegd)\b/i;
const CURRENT =
  /\b(current|active|new|aktive|aktuelle|actifs|actuels|activos|actuales|huidige|actieve)\b/i;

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
  if (!holds && (SUMMARY.test(first) || values.name?.includes(': '))) return true;
  // "Juniors", with a count or a sum beside it in a column that says nothing of a person.
  const [only, other] = Object.values(values);
  const labelsSums = !other && only === tidy(first) && (HEADING.test(only) || only.endsWith(':'));
  return labelsSums || headingIn(cells, values, shape) !== null;
}

/** The text of a row that has just one, and one that is not like a name. */
function headingIn(cells: string[], values: RowValues, shape: ListShape): string | null {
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

/** A heading that can start or end a section. It may have sums beside it. */
export function sectionIn(cells: string[], values: RowValues, shape: ListShape): string | null {
  const heading = headingIn(cells, values, shape);
  if (heading) {
    // A remark or a line of an address, run on from the row above.
    const runsOn = !cells[0]?.trim() && (values.notes ?? values.address ?? values.phone);
    return runsOn && !HEADING.test(heading) && !isInCapitals(heading) ? null : heading;
  }
  const [label = '', other] = cells.map(tidy).filter((cell) => !/^[\p{Sc}\d., ]*$/u.test(cell));
  return !other && FORMER.test(label) && HEADING.test(label) && !SUMMARY.test(label) ? label : null;
}

/** "Former members 2026" above the header, but not "Lapsed members in red". */
export function formerTitleIn(cells: string[]): string | null {
  const title = tidy(cells.join(' '));
  return /^\S+( \S+)?( \d{4})?$/.test(title) && FORMER.test(title) && HEADING.test(title)
    ? title
    : null;
}

// Even, so that the rows below more headings than this get no access.
const MOST_HEADINGS = 1000;

/** Follows a file's headings, to tell which rows stand under one such as "Former members". */
export class FormerSections {
  /** The lines at which such a section starts or stops, in turn. */
  readonly lines: number[] = [];
  private hasRows = false;
  private hasSubheadings = false;

  /** Null for a row that is no heading. */
  observe(line: number, heading: string | null): void {
    if (!heading) this.hasRows = true;
    if (!heading || this.lines.length > MOST_HEADINGS || isFootnote(heading)) return;
    const isInside = this.lines.length % 2 === 1;
    if (!isInside && FORMER.test(heading)) {
      this.lines.push(line);
      [this.hasRows, this.hasSubheadings] = [false, false];
    } else if (isInside && !FORMER.test(heading)) {
      this.hasSubheadings ||= !this.hasRows;
      if (!this.hasSubheadings || CURRENT.test(heading)) this.lines.push(line);
    }
  }
}

/** By the `lines` of `FormerSections`. */
export function isUnderFormer(line: number, headings: number[] = []): boolean {
  return headings.filter((heading) => heading < line).length % 2 === 1;
}

/** "2 resigned in 2026" and "Two members left in May" head nothing. */
function isFootnote(text: string): boolean {
  if (/^(members|those|people) (who|that)\b/i.test(text)) return false;
  return /^(\*|\d{1,3} )/.test(text) || (FORMER.test(text) && text.split(' ').length > 4);
}

export function isInCapitals(text: string): boolean {
  return /\p{Lu}{2}/u.test(text) && !/\p{Ll}/u.test(text);
}
