// The report as tables, from which both the page and the CSV file are made.
import { NO_CHAPTER, type Config } from '../../domain/config/config.js';
import { countOf, matching, sumOf, type Report } from '../../ledger/reports/committee-report.js';
import type { Expected } from '../../ledger/reports/expected-renewals.js';
import type { Figure, Selection } from '../../ledger/reports/head-counts.js';
import { WAYS_PAID, type IncomeFilter } from '../../ledger/reports/income.js';
import { address } from '../frame/page.js';
import { chapterName, REPORT, WAYS, yearName } from './report-words.js';

export type Cell =
  | { count: number; list: string }
  | { amount: number; currency: string }
  | { part: number; whole: number };

export interface ReportRow {
  label: string;
  /** By heading. */
  cells: Record<string, Cell>;
}

export interface ReportTable {
  title: string;
  /** The heading of the labels. */
  by: string;
  rows: ReportRow[];
  total: ReportRow;
}

export function people(report: Report, selection: Selection): { count: number; list: string } {
  const { from, to } = report.period;
  const query = { from, to, ...selection, year: selection.year?.toString() };
  return { count: countOf(report, selection), list: address(`${REPORT}/members`, query) };
}

export function memberTables(config: Config, report: Report): ReportTable[] {
  const table = (by: 'plan' | 'chapter', places: { code: string; name: string }[]): ReportTable => {
    const moves = countOf(report, { figure: `${by}-in` }) > 0;
    const figures: Record<string, Figure> = {
      'At the start': 'start',
      Joined: 'joined',
      Rejoined: 'rejoined',
      ...(moves && { 'Moved in': `${by}-in`, 'Moved out': `${by}-out` }),
      Left: 'left',
      'At the end': 'end',
    };
    const row = (label: string, code?: string): ReportRow => ({
      label,
      cells: Object.fromEntries(
        Object.entries(figures).map(([name, figure]) => [
          name,
          people(report, { figure, [by]: code }),
        ]),
      ),
    });
    return {
      title: `Members by ${by}`,
      by: by === 'plan' ? 'Plan' : 'Chapter',
      rows: places.map(({ name, code }) => row(name, code)).filter(countsAny),
      total: row('All members'),
    };
  };
  const chapters = [
    ...config.chapters,
    { code: NO_CHAPTER, name: chapterName(config, NO_CHAPTER) },
  ];
  const hasChapters = report.heads.some(({ chapter }) => chapter !== NO_CHAPTER);
  return [table('plan', config.plans), ...(hasChapters ? [table('chapter', chapters)] : [])];
}

export function retentionTable(report: Report): ReportTable {
  const row = (label: string, year?: number): ReportRow => {
    const of = (figure: Figure): ReturnType<typeof people> => people(report, { figure, year });
    const [ever, end, start, stayed] = [of('ever'), of('end'), of('start'), of('stayed')];
    return {
      label,
      cells: {
        'At the start': start,
        Stayed: stayed,
        'Share who stayed': { part: stayed.count, whole: start.count },
        'Ever joined': ever,
        'Still members': end,
        'Share still members': { part: end.count, whole: ever.count },
      },
    };
  };
  const years = [...new Set(report.heads.map(({ year }) => year))].sort((a, b) => b - a);
  return {
    title: 'Retention by year of joining',
    by: 'Joined in',
    rows: years.map((year) => row(yearName(report.period, year), year)),
    total: row('All years'),
  };
}

export function incomeTables(config: Config, { period, money }: Report): ReportTable[] {
  const income = money?.income ?? [];
  return currenciesOf(config, income).flatMap(([currency, suffix]) => {
    const row = (label: string, filter: IncomeFilter = {}): ReportRow => {
      const own = matching(income, { ...filter, currency });
      const query = { from: period.from, to: period.to, ...filter, currency };
      const sum = (key: 'count' | 'received' | 'refunded'): number =>
        sumOf(own, (each) => each[key]);
      return {
        label,
        cells: {
          Payments: { count: sum('count'), list: address(`${REPORT}/payments`, query) },
          Received: { amount: sum('received'), currency },
          Refunded: { amount: sum('refunded'), currency },
          Income: { amount: sum('received') - sum('refunded'), currency },
        },
      };
    };
    const table = (by: string, rows: ReportRow[]): ReportTable => ({
      title: `Income by ${by.toLowerCase()}${suffix}`,
      by,
      rows: rows.filter(countsAny),
      total: row('All income'),
    });
    const byPlan = config.plans.map(({ name, code }) => row(name, { plan: code }));
    const byMethod = WAYS_PAID.map((method) => row(WAYS[method], { method }));
    return [table('Plan', byPlan), table('Method', byMethod)];
  });
}

export function renewalTables(config: Config, report: Report): ReportTable[] {
  const { from, to } = report.period;
  const expected = report.money?.expected ?? [];
  return currenciesOf(config, expected).map(([currency, suffix]) => {
    const row = (label: string, plan?: string): ReportRow => {
      const sum = (each: (group: Expected) => number): number =>
        sumOf(matching(expected, { plan, currency }), (group) => group.terms.length * each(group));
      const money = (each: (group: Expected) => number): Cell => ({ amount: sum(each), currency });
      return {
        label,
        cells: {
          Memberships: {
            count: sum(() => 1),
            list: address(`${REPORT}/renewals`, { from, to, plan, currency }),
          },
          'Owed now': money(({ overdue }) => overdue),
          'To ask for': money((group) => (group.automatic ? 0 : group.amount - group.overdue)),
          Automatic: money((group) => (group.automatic ? group.amount - group.overdue : 0)),
          Expected: money(({ amount }) => amount),
        },
      };
    };
    return {
      title: `Renewals in the next twelve months${suffix}`,
      by: 'Plan',
      rows: config.plans.map(({ name, code }) => row(name, code)).filter(countsAny),
      total: row('All renewals'),
    };
  });
}

/** Sums in two currencies are never added. The club's own comes first, and needs no mention. */
function currenciesOf(config: Config, sums: { currency: string }[]): [string, string][] {
  const own = config.organisation.currency;
  return [...new Set([own, ...sums.map(({ currency }) => currency).sort()])].map((currency) => [
    currency,
    currency === own ? '' : `, in ${currency.toUpperCase()}`,
  ]);
}

function countsAny({ cells }: ReportRow): boolean {
  return Object.values(cells).some((cell) => 'count' in cell && cell.count > 0);
}

export function percent({ part, whole }: { part: number; whole: number }): string {
  return whole > 0 ? `${Math.round((100 * part) / whole)}%` : '';
}
