import type { ComponentChildren, VNode } from 'preact';
import { countOf, sumOf, type Report } from '../../ledger/reports/committee-report.js';
import type { Days } from '../../ledger/reports/period.js';
import { usePage } from '../frame/context.js';
import { address } from '../frame/page.js';
import { Card, Empty } from '../parts/blocks.js';
import { Field, Filters } from '../parts/form.js';
import { Money } from '../parts/values.js';
import { percent, type Cell, type ReportRow, type ReportTable } from './report-tables.js';
import { REPORT } from './report-words.js';

export function PeriodChoice({
  ready,
  shown,
}: {
  ready: Record<string, Days>;
  shown?: Days;
}): VNode {
  const choices = Object.entries(ready);
  const current = choices.find(([, { from, to }]) => from === shown?.from && to === shown.to);
  return (
    <div class="periods">
      <nav class="row" aria-label="Period">
        {choices.map(([name, days]) => (
          <a href={address(REPORT, { ...days })} aria-current={name === current?.[0] || undefined}>
            {name}
          </a>
        ))}
      </nav>
      <Filters>
        <Field name="from" label="From" type="date" value={shown?.from} />
        <Field name="to" label="To" type="date" value={shown?.to} />
      </Filters>
    </div>
  );
}

/** What the chair reads out. */
export function Summary({ report }: { report: Report }): VNode {
  const { t, config } = usePage();
  const [start = 0, end = 0, stayed = 0] = (['start', 'end', 'stayed'] as const).map((figure) =>
    countOf(report, { figure }),
  );
  const { currency } = config.organisation;
  const inEach = <Row extends { currency: string }>(
    rows: Row[],
    sum: (row: Row) => number,
  ): string =>
    [...new Set([currency, ...rows.map((row) => row.currency)])]
      .map((each) =>
        t.money(
          sumOf(
            rows.filter((row) => row.currency === each),
            sum,
          ),
          each,
        ),
      )
      .join(' + ');
  const change = `${end > start ? 'Up' : 'Down'} ${whole(Math.abs(end - start))} from ${whole(start)}`;
  const { money } = report;
  const tiles = [
    ['Members', whole(end), end === start ? 'As many as at the start' : change],
    start > 0 && [
      'Stayed',
      percent({ part: stayed, whole: start }),
      `${whole(stayed)} of the ${whole(start)} at the start`,
    ],
    money && [
      'Income',
      inEach(money.income, ({ received, refunded }) => received - refunded),
      'After refunds',
    ],
    money && [
      'Renewals to come',
      inEach(money.expected, ({ terms, amount }) => terms.length * amount),
      'Next 12 months, if all renew',
    ],
  ].filter((tile) => !!tile);
  return (
    <div class="figures">
      {tiles.map(([name, figure, remark]) => (
        <div class="figure">
          <span>{name}</span>
          <b>{figure}</b>
          <small>{remark}</small>
        </div>
      ))}
    </div>
  );
}

/** Its children explain the figures, and so are left out where there are none. */
export function Figures({
  table: { title, by, rows, total },
  empty,
  children,
}: {
  table: ReportTable;
  empty: string;
  children?: ComponentChildren;
}): VNode {
  const line = ({ label, cells }: ReportRow): VNode => (
    <tr>
      <th scope="row">{label}</th>
      {Object.entries(cells).map(([heading, cell]) => (
        <td data-label={heading}>{shown(cell)}</td>
      ))}
    </tr>
  );
  if (rows.length === 0)
    return (
      <Card title={title}>
        <Empty>{empty}</Empty>
      </Card>
    );
  return (
    <Card title={title}>
      <table
        class={Object.values(total.cells).some((cell) => 'amount' in cell) ? 'sums' : 'counts'}
      >
        <thead>
          <tr>
            {[by, ...Object.keys(total.cells)].map((heading) => (
              <th scope="col">{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(line)}
          {line(total)}
        </tbody>
      </table>
      {children && <small>{children}</small>}
    </Card>
  );
}

function shown(cell: Cell): ComponentChildren {
  const nothing = <span class="soft">–</span>;
  if ('count' in cell) return cell.count ? <a href={cell.list}>{whole(cell.count)}</a> : nothing;
  if ('amount' in cell) return cell.amount ? <Money {...cell} /> : nothing;
  return percent(cell) || nothing;
}

function whole(count: number): string {
  return count.toLocaleString('en');
}
