// Refused rows as a file of their own, in which they must mean what they did in the first.
import { tidy, unguarded } from './cells.js';
import { REFUSAL_HEADERS, type DateField } from './fields.js';
import { isUnderFormer } from './furniture.js';
import { swappedBack } from './row-dates.js';
import type { Survey } from './survey.js';
import type { TableRow } from './table.js';

export class RefusedRows {
  private readonly swapped: (number | undefined)[];
  private wasFormer = false;

  constructor(private readonly survey: Survey | null) {
    this.swapped = (survey?.swapped ?? []).map(
      (column) =>
        survey?.places[column as DateField] ??
        survey?.fields?.find(({ code }) => column === `fields.${code}`)?.place,
    );
  }

  /** Ours go first, as a row may have too many cells. */
  header(): string[] {
    return [...REFUSAL_HEADERS, ...this.own(this.survey?.header ?? [])];
  }

  /** Rows must come in order: one that starts or ends a run of former members gets a heading. */
  linesOf({ line, cells, reason }: TableRow & { reason: string | null }): string[][] {
    const isFormer = isUnderFormer(line, this.survey?.former);
    const heading =
      isFormer === this.wasFormer ? [] : [['', `${isFormer ? 'Former' : 'Current'} members`]];
    this.wasFormer = isFormer;
    const meant = cells.map((cell, place) =>
      this.swapped.includes(place) ? swappedBack(tidy(cell)) : unguarded(cell),
    );
    return [...heading, [String(line), reason ?? '', ...this.own(meant)]];
  }

  /** The first file may itself be one of refused rows. */
  private own(cells: string[]): string[] {
    return cells.filter((_, place) => !REFUSAL_HEADERS.includes(this.survey?.header[place] ?? ''));
  }
}
