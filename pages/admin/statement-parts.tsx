// How a statement and its lines look, in a preview and on record.
import type { ComponentChildren, VNode } from 'preact';
import { FLAGS, type Flag } from '../../domain/payments/flags.js';
import { DOUBTS } from '../../domain/statements/doubts.js';
import type { Due } from '../../ledger/dues/dues.js';
import type { Reading } from '../../ledger/records/ledger.js';
import type { Line, LineWithPayments } from '../../ledger/records/statement-line.js';
import { namesOf, type NamesById } from '../../ledger/reports/names.js';
import type { Summary } from '../../ledger/statements/read-statements.js';
import { usePage } from '../frame/context.js';
import { Badge, Note, Table } from '../parts/blocks.js';
import { Button } from '../parts/form.js';
import { counted, MemberLink, Money, OnDay, paidFor, State, TermDates } from '../parts/values.js';

export const LINES_PATH = '/admin/statement-lines';

export function DaysCovered({ of: { from, to } }: { of: Summary }): VNode {
  if (!from || !to) return <>No money came in</>;
  return from === to ? (
    <OnDay day={from} />
  ) : (
    <>
      <OnDay day={from} /> to <OnDay day={to} />
    </>
  );
}

export function Received({ of: { sums } }: { of: Summary }): VNode {
  const { t } = usePage();
  return (
    <>
      {sums.length > 0 ? (
        sums.map(({ amount, currency }) => t.money(amount, currency)).join(' + ')
      ) : (
        <Money amount={0} />
      )}
    </>
  );
}

export function Figures({
  summary,
  tiles,
}: {
  summary: Summary;
  tiles: Record<string, number | false>;
}): VNode {
  return (
    <>
      <div class="figures">
        <div class="figure">
          <span>Came in, {counted(summary.lines, 'line')}</span>
          <b>
            <Received of={summary} />
          </b>
        </div>
        {Object.entries(tiles).map(
          ([label, count]) =>
            count !== false && (
              <div class="figure">
                <span>{label}</span>
                <b>{count.toLocaleString('en')}</b>
              </div>
            ),
        )}
      </div>
      {summary.notes.map((note) => (
        <Note tone="info">{note}</Note>
      ))}
    </>
  );
}

export function LineWording({ line: { payer, text } }: { line: Line }): VNode {
  return (
    <>
      {payer ?? (text || 'No text')}
      <small>{payer && text}</small>
    </>
  );
}

/** A table of lines, with what has or would come of each. */
export function Lines<Row extends { line: Line }>({
  rows,
  empty,
  more,
}: {
  rows: Row[];
  empty: string;
  more: Record<string, ((row: Row) => ComponentChildren) | false>;
}): VNode {
  return (
    <Table
      rows={rows}
      empty={empty}
      columns={{
        From: ({ line }) => <LineWording line={line} />,
        Booked: ({ line }) => <OnDay day={line.bookedOn} />,
        Amount: ({ line }) => <Money amount={line.amount} currency={line.currency} />,
        ...more,
      }}
    />
  );
}

export function Buys({ due, names }: { due: Due; names: NamesById | null }): VNode {
  return (
    <small>
      {names && (
        <>
          <MemberLink id={due.memberId} names={names} />:{' '}
        </>
      )}
      {due.plan.name}, <TermDates term={due.term} />
    </small>
  );
}

/** Lines on record, each with the way to take it back. */
export async function decidedLines(
  reading: Reading,
  lines: LineWithPayments[],
  mayUndo: boolean,
): Promise<VNode> {
  const names = await namesOf(
    reading,
    lines.flatMap(({ payments }) => payments.map(({ memberId }) => memberId)),
  );
  return (
    <Lines
      rows={lines.map((line) => ({ line }))}
      empty="No money came in."
      more={{
        Outcome: ({ line }) => (
          <>
            <State of={line.state} /> {line.reversal && <Badge tone="bad">Taken back</Badge>}
            {line.payments.map((payment) => (
              <small>
                <a href={`/admin/payments/${payment.id}`}>
                  {names.get(payment.memberId)}: {paidFor(reading.config, payment)}
                </a>
                {payment.status !== 'paid' && ` (${payment.status})`}
                {payment.flag && ` ${FLAGS[payment.flag as Flag]}`}
              </small>
            ))}
            {line.state !== 'ignored' && line.doubt && <small>{DOUBTS[line.doubt]}</small>}
          </>
        ),
        '>':
          mayUndo &&
          (({ line: { id, state } }) =>
            (state === 'matched' || state === 'ignored') && (
              <Button action={`${LINES_PATH}/${id}/unmatch`}>Undo</Button>
            )),
      }}
    />
  );
}
