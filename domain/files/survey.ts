// One pass over a file settles how every row of it is to be read.
import { Refusal } from '../refusal.js';
import { checkColumns, columnsOf, headerScore, type Columns } from './columns.js';
import { DateOrderSurvey } from './date-order.js';
import { DATE_FIELDS, type DateField, type RowValues } from './fields.js';
import type { ImportOptions, Mapping } from './options.js';
import { LIMITS, type TableRow } from './table.js';
import { readDate, type DateOrder, type DateSetting } from './written-date.js';

export interface Survey extends Columns {
  dateOrders: Partial<Record<DateField, DateOrder>>;
  /** The date columns that have a year of two digits. */
  shortYears: DateField[];
}

export interface Today {
  timeZone: string;
  year: number;
}

/** Nobody joins far in the future, but a term can end there. */
export function dateSettingOf(field: DateField, { timeZone, year }: Today): DateSetting {
  return { timeZone, latestYear: year + (field === 'start' || field === 'joined' ? 5 : 50) };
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

export class Surveyor {
  readonly columns: Columns;
  private readonly orders = new Map<DateField, DateOrderSurvey>();
  private readonly shortYears = new Set<DateField>();

  constructor(
    header: TableRow,
    private readonly options: ImportOptions,
    private readonly today: Today,
  ) {
    this.columns = columnsOf(header.cells, options.mapping);
    for (const field of options.membersOnly ? [] : DATE_FIELDS) {
      const name = this.columns.header[this.columns.places[field] ?? -1];
      if (name !== undefined) this.orders.set(field, new DateOrderSurvey(name));
    }
  }

  observe(line: number, values: RowValues): void {
    for (const [field, order] of this.orders) {
      const text = values[field];
      const date = text && readDate(text, dateSettingOf(field, this.today));
      if (!date) continue;
      if (date.shortYear) this.shortYears.add(field);
      order.observe({ line, text, date }, { used: !isOutranked(field, values) });
    }
  }

  /** Refuses a file whose columns or dates could be read in more than one way. */
  conclude(): Survey {
    checkColumns(this.columns, this.options.mapping);
    const dateOrders: Survey['dateOrders'] = {};
    for (const [field, survey] of this.orders) {
      dateOrders[field] = survey.settle(this.options.dateOrder) ?? undefined;
    }
    return { ...this.columns, dateOrders, shortYears: [...this.shortYears] };
  }
}

function isOutranked(field: DateField, { start, end }: RowValues): boolean {
  const isDate = (text = ''): boolean => /[1-9]/.test(text);
  if (field === 'joined') return isDate(start);
  return (field === 'renewalDue' || field === 'nextPayment') && isDate(end);
}
