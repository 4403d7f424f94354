// Finds what each column of a header means.
import { BUILT_IN_FIELDS, fieldsOf, type Field } from '../config/field.js';
import type { Config } from '../config/config.js';
import { Refusal } from '../refusal.js';
import { remembered } from '../remembered.js';
import { gist, isError, isMarked, quoted, tidy, unguarded } from './cells.js';
import { FIELDS, KEPT_IN, type ImportField, type RowValues } from './fields.js';
import { HEADERS } from './headers.js';
import { layoutNamed, recogniseLayout, type LayoutCode } from './layouts.js';
import type { Mapping } from './options.js';
import { leavingNamed } from './status-words.js';
import { yearsInHeader } from './written-period.js';

/** A column that goes into one of the club's own fields. */
export interface FieldColumn {
  place: number;
  code: string;
  /** For a field that the import adds to the configuration. */
  added?: Pick<Field, 'label' | 'type'>;
}

export interface Columns {
  layout: LayoutCode;
  header: string[];
  /** Where each field stands in a row. */
  places: Partial<Record<ImportField, number>>;
  fields?: FieldColumn[];
  /** The places of columns that each stand for a year or a season. */
  years?: number[];
  /** Further columns of a mark, such as "Archived" beside "Date left". Any of them counts. */
  marks?: { place: number; field: ImportField }[];
}

const PERSON_FIELDS: ImportField[] = ['email', 'name', 'firstName', 'lastName', 'organisation'];
const NO_NAME = /^([-–—?.]+|n\/a)$/i;
const YIELDING = FIELDS.slice(FIELDS.indexOf('organisation'));
const FIRM = FIELDS.filter((field) => !YIELDING.includes(field));
// A formula that points at a blank cell gives 0.
const NEVER_ZERO: ImportField[] = [...PERSON_FIELDS, ...YIELDING, 'joined', 'notes'];
const A_VALUE = /\S@\S+\.\S|^\d+[-/.]\d+[-/.]\d+$/;
const OFTEN_TWICE: ImportField[] = ['notes', 'phone', 'mobile', 'address'];
const MARKS: ImportField[] = ['optedOut', 'doNotEmail', 'bounced', 'archived', 'deceased'];
const PARTS_OF_ADDRESS = FIELDS.slice(FIELDS.indexOf('houseNumber'), FIELDS.indexOf('birthDate'));
// A broken formula in one of these must refuse the row. In any other it is a blank.
const DECISIVE: ImportField[] = [
  'plan',
  'chapter',
  'status',
  'start',
  'end',
  'renewalDue',
  'nextPayment',
  'paid',
];

const LONGEST_HEADER = 200;
const keyOf = (name: string): string =>
  gist(name.replaceAll('#', 'no').replaceAll('°', 'o')) || name;
const rememberedKeyOf = remembered(keyOf);

/** The same for every way of writing one header. "Member #" is not "Member". */
export function headerKey(name: string): string {
  return (name.length > LONGEST_HEADER ? keyOf : rememberedKeyOf)(name);
}

/** What a mapping calls each column. Those that share a header are "Phone (1)" and "Phone (2)". */
export function distinctNames(header: string[]): string[] {
  const keys = header.map(headerKey);
  return header.map((name, at) => {
    const key = headerKey(name);
    if (!name || keys.indexOf(key) === keys.lastIndexOf(key)) return name;
    return `${name} (${keys.slice(0, at + 1).filter((other) => other === key).length})`;
  });
}

/** With no `config`, the club's own fields are not looked for. */
export function columnsOf(cells: string[], mapping: Mapping = {}, config?: Config): Columns {
  const header = cells.map(tidy);
  const keys = header.map(headerKey);
  const bare = header.map((name) =>
    headerKey(name.normalize('NFKC').replace(/ ?\((UTC|[dmyja/. -]+)\)$/i, '')),
  );
  const distinct = mapping.columns || mapping.fields ? distinctNames(header) : [];
  const layout = recogniseLayout(header);
  const { headers } = layoutNamed(layout);
  const places: Columns['places'] = {};
  const fields: FieldColumn[] = [];
  const taken = new Set<number>();
  const take = (names: string[]): number | undefined => {
    for (const name of names) {
      const key = headerKey(name);
      const at =
        distinct.includes(name) && !header.includes(name)
          ? distinct.findIndex((own, at) => own === name && !taken.has(at))
          : keys.findIndex((own, at) => (own === key || bare[at] === key) && !taken.has(at));
      if (at >= 0) return taken.add(at) && at;
    }
    return undefined;
  };
  const place = (field: ImportField, names: string[]): void => {
    const at = take(names);
    if (at !== undefined) places[field] = at;
  };
  const placeOwn = (code: string, names: string[]): void => {
    const at = fields.some((field) => field.code === code) ? undefined : take(names);
    if (at !== undefined) fields.push({ place: at, code });
  };

  const enabled = config && fieldsOf(config);
  const own = (enabled ?? []).filter(
    ({ code }) => !BUILT_IN_FIELDS.some((each) => each.code === code),
  );
  const mapped = mapping.columns ?? {};
  const recognise = (field: ImportField): void => {
    const home = enabled?.find(({ code }) => code === KEPT_IN[field]);
    if (field in mapped || field in places || (enabled && field in KEPT_IN && !home)) return;
    if (PARTS_OF_ADDRESS.includes(field) && !('address' in places)) return;
    const usual = layout === 'tenure' ? [] : HEADERS[field];
    const renamed = home && field !== 'mobile' && !PARTS_OF_ADDRESS.includes(field);
    const names = [headers?.[field] ?? usual].flat();
    place(field, renamed ? [...namesOf(home), ...names] : names);
  };

  for (const field of FIELDS) if (mapped[field]) place(field, [mapped[field]]);
  for (const [code, name] of Object.entries(mapping.fields ?? {})) placeOwn(code, [name]);
  for (const name of mapping.keep ?? []) {
    const field = own.find(({ label }) => headerKey(label) === headerKey(name));
    if (field) placeOwn(field.code, [name]);
  }
  const setAside = [...(mapping.ignore ?? []), ...(mapping.keep ?? [])].map(headerKey);
  keys.forEach((key, at) => setAside.includes(key) && taken.add(at));

  // Beside the other half, these are never the whole name, even where one half holds the other.
  const hasBoth = (...names: string[]): boolean => names.every((name) => keys.includes(name));
  const isFree = (field: ImportField): boolean => !(field in mapped);
  if (isFree('lastName') && hasBoth('nom', 'prenom') && !keys.includes('nomdefamille'))
    place('lastName', ['Nom']);
  if (isFree('firstName') && hasBoth('nombre', 'apellidos')) place('firstName', ['Nombre']);

  (layout === 'tenure' ? FIELDS.filter((field) => headers?.[field]) : FIRM).forEach(recognise);
  for (const field of own) placeOwn(field.code, namesOf(field));
  YIELDING.forEach(recognise);
  const marks = MARKS.filter((field) => layout !== 'tenure' && field in places).flatMap((field) =>
    HEADERS[field].flatMap((name) => take([name]) ?? []).map((at) => ({ place: at, field })),
  );

  const dated = 'end' in places || 'renewalDue' in places;
  const years = header.flatMap((name, at) =>
    !dated && !taken.has(at) && yearsInHeader(name) ? at : [],
  );
  return { layout, header, places, fields, years, marks };
}

/** An export writes the first where a field's label could be taken for another column. */
export function namesOf({ code, label }: Field): [string, string, string] {
  return [`Field: ${code}`, label, code];
}

/** The places of the headed columns that nothing is read from. */
export function unreadPlaces(columns: Columns): number[] {
  const { header, places, fields = [], years = [], marks = [] } = columns;
  const others = [...fields, ...marks].map(({ place }) => place);
  const read = new Set([...Object.values(places), ...others, ...years]);
  return header.flatMap((name, place) => (name && !read.has(place) ? place : []));
}

/** How much a row looks like the header: the fields that it names, if one of them is a person's. */
export function headerScore(cells: string[], mapping?: Mapping): number {
  const { places } = columnsOf(cells, mapping);
  return PERSON_FIELDS.some((field) => field in places) ? Object.keys(places).length : 0;
}

/** Refuses a header that leaves it open which column is meant. */
export function checkColumns(
  { header, places, fields = [] }: Columns,
  mapping: Mapping = {},
): void {
  const missing = (what: string, wanted: string): Refusal => {
    const message = `The mapping takes ${what} from ${quoted(wanted)}, but the header has no such column to spare.`;
    return new Refusal('against-rules', 'column_missing', message);
  };
  for (const [code, wanted] of Object.entries(mapping.fields ?? {}))
    if (!fields.some((field) => field.code === code)) throw missing(code, wanted);
  for (const wanted of mapping.keep ?? [])
    if (!header.map(headerKey).includes(headerKey(wanted))) throw missing('a new field', wanted);
  for (const field of FIELDS) {
    const wanted = mapping.columns?.[field];
    const place = places[field];
    if (wanted && place === undefined) throw missing(field, wanted);
    const name = header[place ?? -1] ?? '';
    const twice =
      gist(name) && header.filter((other) => headerKey(other) === headerKey(name)).length > 1;
    if (A_VALUE.test(name)) {
      const message = `The row with ${quoted(name)} is a member, and would be lost as the header. Add a row of headers above it.`;
      throw new Refusal('against-rules', 'header_not_found', message);
    }
    const isChosen = wanted && headerKey(wanted) !== headerKey(name);
    if (twice && !isChosen && !OFTEN_TWICE.includes(field) && !PARTS_OF_ADDRESS.includes(field)) {
      const message = `Two columns are headed ${quoted(name)}. Remove one, or say which is meant with --mapping (mapping in the API).`;
      throw new Refusal('against-rules', 'column_repeated', message);
    }
  }
}

export function valuesOf(cells: string[], columns: Columns): RowValues {
  const { places, layout, marks = [] } = columns;
  const values: RowValues = {};
  for (const [field, place] of Object.entries(places) as [ImportField, number][]) {
    const cell = cells[place] ?? '';
    const keepsLines = field === 'notes' || field === 'memberNotes' || field === 'address';
    const value = keepsLines && cell.trim() ? unguarded(cell) : tidy(cell);
    if (layout !== 'tenure' && PERSON_FIELDS.includes(field) && NO_NAME.test(value)) continue;
    if (layout !== 'tenure' && value === '0' && NEVER_ZERO.includes(field)) continue;
    if (value && (!isError(value) || DECISIVE.includes(field))) values[field] = value;
  }
  for (const { place, field } of marks) {
    const mark = tidy(cells[place] ?? '');
    if (!isMarked(values[field]) && isMarked(mark) && !isError(mark)) values[field] = mark;
  }
  const leaving = leavingInYears(cells, columns);
  return leaving ? { status: leaving, ...values } : values;
}

/** "Resigned" under the last year that has any mark. */
function leavingInYears(cells: string[], { header, years = [] }: Columns): string | undefined {
  const marked = years.filter((place) => isMarked(tidy(cells[place] ?? '')));
  if (!marked.some((place) => leavingNamed(cells[place] ?? ''))) return undefined;
  const yearAt = (place: number): number => yearsInHeader(header[place] ?? '')?.year ?? 0;
  const last = cells[marked.sort((a, b) => yearAt(b) - yearAt(a))[0] ?? -1] ?? '';
  return leavingNamed(last) && tidy(last);
}
