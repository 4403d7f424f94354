// Finds what each column of a header means.
import { Refusal } from '../refusal.js';
import { gist, quoted, tidy, unguarded } from './cells.js';
import { FIELDS, HEADERS, type ImportField, type RowValues } from './fields.js';
import { layoutNamed, recogniseLayout, type LayoutCode } from './layouts.js';
import type { Mapping } from './options.js';

export interface Columns {
  layout: LayoutCode;
  header: string[];
  /** Where each field stands in a row. */
  places: Partial<Record<ImportField, number>>;
}

const PERSON_FIELDS: ImportField[] = ['email', 'name', 'firstName', 'lastName', 'organisation'];

export function columnsOf(cells: string[], mapping: Mapping = {}): Columns {
  const header = cells.map(tidy);
  const gists = header.map(gist);
  const layout = recogniseLayout(header);
  const places: Columns['places'] = {};
  const place = (field: ImportField, names: string[]): void => {
    const taken = Object.values(places);
    const found = names
      .map((name) => (gist(name) ? gists.indexOf(gist(name)) : header.indexOf(name)))
      .find((index) => index >= 0 && !taken.includes(index));
    if (found !== undefined) places[field] = found;
  };

  const mapped = mapping.columns ?? {};
  for (const field of FIELDS) if (mapped[field]) place(field, [mapped[field]]);
  for (const field of FIELDS.filter((each) => !(each in mapped))) {
    place(field, [layoutNamed(layout).headers?.[field] ?? HEADERS[field]].flat());
  }
  return { layout, header, places };
}

/** How much a row looks like the header: the fields that it names, if one of them is a person's. */
export function headerScore(cells: string[], mapping?: Mapping): number {
  const { places } = columnsOf(cells, mapping);
  return PERSON_FIELDS.some((field) => field in places) ? Object.keys(places).length : 0;
}

/** Refuses a header that leaves it open which column is meant. */
export function checkColumns({ header, places }: Columns, mapping: Mapping = {}): void {
  for (const field of FIELDS) {
    const wanted = mapping.columns?.[field];
    const place = places[field];
    if (wanted && place === undefined) {
      const message = `The mapping takes ${field} from ${quoted(wanted)}, but the header has no such column to spare.`;
      throw new Refusal('against-rules', 'column_missing', message);
    }
    const name = header[place ?? -1] ?? '';
    const twice = gist(name) && header.filter((other) => gist(other) === gist(name)).length > 1;
    if (twice && field !== 'notes') {
      const message = `Two columns are headed ${quoted(name)}. Rename or remove the one that is not meant.`;
      throw new Refusal('against-rules', 'column_repeated', message);
    }
  }
}

export function valuesOf(cells: string[], { places }: Columns): RowValues {
  const values: RowValues = {};
  for (const [field, place] of Object.entries(places) as [ImportField, number][]) {
    const cell = cells[place] ?? '';
    // Notes keep their lines and spaces.
    const value = field === 'notes' && cell.trim() ? unguarded(cell) : tidy(cell);
    if (value) values[field] = value;
  }
  return values;
}
