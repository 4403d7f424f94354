import { Readable } from 'node:stream';
import { aboutWhatIsVisible } from '../../api/http/about.js';
import { sendCsv } from '../../api/http/files.js';
import { dayOf } from '../../domain/calendar.js';
import { BYTE_ORDER_MARK, csvLines } from '../../domain/files/cells.js';
import { amountAsText } from '../../domain/words.js';
import { readReport } from '../../ledger/reports/committee-report.js';
import { page } from '../frame/page.js';
import {
  incomeTables,
  memberTables,
  percent,
  renewalTables,
  retentionTable,
  type Cell,
  type ReportTable,
} from './report-tables.js';
import { clubName, days, REPORT, requirePeriod } from './report-words.js';

export const reportFile = page(
  { path: `${REPORT}.csv`, scope: 'exports:read', query: days, about: aboutWhatIsVisible },
  async ({ reading, query, response }) => {
    const { config, now } = reading;
    const period = requirePeriod(reading, query);
    const report = await readReport(reading, period);
    const tables = [
      ...memberTables(config, report),
      retentionTable(report),
      ...(report.money ? [...incomeTables(config, report), ...renewalTables(config, report)] : []),
    ];
    const lines = csvLines([
      ['Committee report', clubName(reading)],
      ['From', period.from],
      ['To', period.to],
      ['Prepared on', dayOf(now, config.organisation.timeZone)],
      ['Currency', config.organisation.currency.toUpperCase()],
      ...tables.flatMap(linesOf),
    ]);
    const name = `report-${period.from}-to-${period.to}.csv`;
    await sendCsv(response, name, Readable.from([BYTE_ORDER_MARK + lines]));
    return null;
  },
);

function linesOf({ title, by, rows, total }: ReportTable): string[][] {
  return [
    [],
    [title],
    [by, ...Object.keys(total.cells)],
    ...[...rows, total].map(({ label, cells }) => [label, ...Object.values(cells).map(textOf)]),
  ];
}

/** With no symbols or separators, so that a spreadsheet can sum it. */
function textOf(cell: Cell): string {
  if ('count' in cell) return String(cell.count);
  return 'amount' in cell ? amountAsText(cell.amount, cell.currency) : percent(cell);
}
