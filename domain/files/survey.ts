// One pass over a file settles how every row of it is to be read.
import type { Config } from '../config/config.js';
import { fieldsOf } from '../config/field.js';
import { Refusal } from '../refusal.js';
import { tidy } from './cells.js';
import { checkColumns, columnsOf, headerScore, type Columns } from './columns.js';
import { DateOrderSurvey } from './date-order.js';
import { DATE_FIELDS, type DateField, type RowValues } from './fields.js';
import { FormerSections, formerTitleIn, isInCapitals, sectionIn } from './furniture.js';
import { KeptColumns } from './kept-columns.js';
import type { ImportOptions, Mapping } from './options.js';
import { LIMITS, type TableRow } from './table.js';
import { readDate, type DateOrder, type DateSetting } from './written-date.js';

export type DateColumn = DateField | `fields.${string}`;

/** What is optional is missing from the surveys that release 0.1 stored. */
export interface Survey extends Columns {
  dateOrders: Partial<Record<DateColumn, DateOrder>>;
  /** The date columns that have a year of two digits. */
  shortYears: DateColumn[];
  /** The date columns in which a spreadsheet took the day for the month. */
  swapped?: DateColumn[];
  /** Cells cannot slip in a workbook. */
  workbook?: boolean;
  capitals?: boolean;
  /** The lines of the headings at which a list of former members starts or stops, in turn. */
  former?: number[];
}

export interface Today {
  timeZone: string;
  year: number;
}

/** Nobody joins far in the future, but a term can end there. */
export function dateSettingOf(column: DateColumn, { timeZone, year }: Today): DateSetting {
  const ends = column === 'end' || column === 'renewalDue' || column === 'nextPayment';
  const ahead = ends ? 50 : column === 'birthDate' ? 0 : column.startsWith('fields.') ? 20 : 5;
  return { timeZone, latestYear: year + ahead };
}

/** The row that names the most fields, so that a title such as "Name" is passed over. */
export function findHeader(top: TableRow[], mapping?: Mapping): TableRow | undefined {
  const scores = top.map(({ cells }) => headerScore(cells, mapping));
  const best = Math.max(0, ...scores);
  return best > 0 ? top[scores.indexOf(best)] : undefined;
}

export function noHeader(): Refusal {
  return new Refusal(
    'against-rules',
    'header_not_found',
    `None of the first ${LIMITS.rowsAboveHeader} rows is a header with a column such as "Email" or "Name". Add one, or say which column is which with --mapping (mapping in the API).`,
  );
}

const OF_A_PERSON: DateField[] = ['joined', 'birthDate', 'archived'];

export class Surveyor {
  readonly columns: Columns;
  private readonly dates = new Map<DateColumn, { place: number; order: DateOrderSurvey }>();
  private readonly shortYears = new Set<DateColumn>();
  private readonly kept: KeptColumns;
  private readonly former = new FormerSections();
  private capitals = false;

  constructor(
    header: TableRow,
    private readonly options: ImportOptions,
    private readonly file: { config: Config; today: Today; workbook: boolean },
  ) {
    const found = columnsOf(header.cells, options.mapping, file.config);
    this.columns = options.membersOnly ? withoutTerms(found) : found;
    this.kept = new KeptColumns(found, options);
    const watch = (column: DateColumn, place = -1): void => {
      const name = this.columns.header[place];
      if (name !== undefined) this.dates.set(column, { place, order: new DateOrderSurvey(name) });
    };
    for (const field of DATE_FIELDS) watch(field, this.columns.places[field]);
    const dated = fieldsOf(file.config).filter(({ type }) => type === 'date');
    for (const { code, place } of this.columns.fields ?? [])
      if (dated.some((field) => field.code === code)) watch(`fields.${code}`, place);
  }

  observeTitle({ line, cells }: TableRow): void {
    const title = formerTitleIn(cells);
    if (title) this.former.observe(line, title);
  }

  observe({ line, cells }: TableRow, values: RowValues): void {
    this.kept.observe(cells);
    for (const [column, { place, order }] of this.dates) {
      const text = tidy(cells[place] ?? '');
      const date = text && readDate(text, dateSettingOf(column, this.file.today));
      if (!date) continue;
      if (date.shortYear) this.shortYears.add(column);
      order.observe({ line, text, date }, { used: !isOutranked(column, values) });
    }
    const hasEmail = values.email?.includes('@');
    if (hasEmail) this.capitals ||= isInCapitals(values.name ?? values.lastName ?? '');
    const shape = { header: this.columns.header, capitals: this.capitals };
    this.former.observe(line, hasEmail ? null : sectionIn(cells, values, shape));
  }

  /** Refuses a file whose columns or dates could be read in more than one way. */
  conclude(config: Config): Survey {
    const { columns, options, capitals } = this;
    const former = this.former.lines;
    const { workbook } = this.file;
    checkColumns(columnsOf(columns.header, options.mapping, config), options.mapping);
    const proven = new Set([...this.dates.values()].flatMap(({ order }) => order.proven ?? []));
    const agreed = proven.size === 1 ? [...proven][0] : undefined;
    const dateOrders: Survey['dateOrders'] = {};
    const swapped: DateColumn[] = [];
    for (const [column, { order }] of this.dates) {
      dateOrders[column] = order.settle(options.dateOrder, agreed) ?? undefined;
      if (workbook && order.isSwapped(options.dateCells)) swapped.push(column);
    }
    const fields = [...(columns.fields ?? []), ...this.kept.conclude(config)];
    const shortYears = [...this.shortYears];
    return { ...columns, fields, dateOrders, shortYears, swapped, workbook, capitals, former };
  }
}

/** So that the report does not call a column read which is stored nowhere. */
function withoutTerms(columns: Columns): Columns {
  const places = { ...columns.places };
  const dates = DATE_FIELDS.filter((field) => !OF_A_PERSON.includes(field));
  for (const field of [...dates, 'plan', 'chapter', 'quantity', 'bundle', 'role'] as const)
    delete places[field];
  return { ...columns, places, years: [] };
}

function isOutranked(column: DateColumn, { end }: RowValues): boolean {
  const yields = column === 'renewalDue' || column === 'nextPayment' || column === 'paid';
  return yields && /[1-9]/.test(end ?? '');
}
