// An import's report for the terminal.
import { quoted } from '../../domain/files/cells.js';
import { NOT_READ } from '../../domain/files/describe.js';
import { REFUSAL_HEADERS } from '../../domain/files/fields.js';
import { linesInWords } from '../../domain/files/notes.js';
import type { ImportReport } from '../../ledger/imports/read-import.js';
import { counted, printable } from '../process/print.js';

const REFUSALS_SHOWN = 20;

export function reportInWords(report: ImportReport): string[] {
  const read = report.columns.filter(({ readAs }) => readAs !== NOT_READ);
  const unread = report.columns.filter(
    ({ readAs, header }) => header && readAs === NOT_READ && !REFUSAL_HEADERS.includes(header),
  );
  const more = report.outcomes.refused - REFUSALS_SHOWN;
  const lines = [
    `Read ${counted(report.rows, 'row')}: ${report.format}${report.layout ? `; layout: ${report.layout}` : ''}.`,
    ...(report.caveat ? [report.caveat] : []),
    ...section('Columns', [
      ...aligned(read.map(({ header, readAs }) => [header, readAs])),
      ...(unread.length > 0
        ? [
            `Not read: ${unread.map(({ header }) => header).join(', ')}`,
            'To keep them as fields, import with --keep-columns.',
          ]
        : []),
    ]),
    ...section('Sample rows', report.dryRun ? aligned(report.samples.map(sampleCells)) : []),
    ...section('Notes', report.notes.map(noteInWords)),
    ...section('Refused', [
      ...report.rejected
        .slice(0, REFUSALS_SHOWN)
        .map(({ line, reason }) => `Line ${line}: ${reason}`),
      ...(more > 0 ? [`and ${more.toLocaleString('en')} more`] : []),
    ]),
    '',
    ...(report.error && report.rowsDone === 0 ? [] : totals(report)),
  ];
  // A cell could otherwise carry commands for the terminal.
  return lines.map(printable);
}

export function workflowsInWords({ id, workflows: { started, total } }: ImportReport): string[] {
  if (total === 0) return [];
  const counts = `${started.toLocaleString('en')} of ${counted(total, 'workflow')} started.`;
  if (started === total) return [counts];
  return [
    `Access is right now. ${counts} The rest start while Tenure runs, nearest deadline first.`,
    `To follow them: tenure imports ${id} --watch`,
  ];
}

function totals({ outcomes, effects, dryRun }: ImportReport): string[] {
  const { created, changed, unchanged, skipped, refused } = outcomes;
  const rows = Object.entries({ created, changed, unchanged, skipped, refused }).map(
    ([outcome, count]) => `${count.toLocaleString('en')} ${outcome}`,
  );
  const made = [
    counted(effects.members, 'new member'),
    counted(effects.terms, 'new term'),
    effects.seats > 0 && counted(effects.seats, 'seat'),
    effects.extensions > 0 && `${counted(effects.extensions, 'term')} extended`,
    effects.details > 0 && `${counted(effects.details, 'member')} edited`,
  ].filter(Boolean);
  return [
    `Rows: ${rows.join(', ')}.`,
    dryRun ? `Dry run: ${made.join(', ')}. Nothing was imported.` : `Imported: ${made.join(', ')}.`,
  ];
}

function sampleCells(sample: ImportReport['samples'][number]): string[] {
  const terms = sample.terms.map(({ plan, chapter, firstDay, lastDay, state }) => {
    const days = lastDay ? `${firstDay} to ${lastDay}` : `from ${firstDay} for life`;
    return `${plan}${chapter ? ` in ${chapter}` : ''}, ${days}, ${state}`;
  });
  const held = sample.seatOf
    ? `a seat on the term of ${sample.seatOf}`
    : terms.join('; ') || 'no term';
  const { fields, ...details } = sample.details ?? {};
  const kept = [...Object.entries(details), ...Object.entries(fields ?? {})].map(
    ([name, value]) => `${name} ${quoted(String(value).replace(/\s+/g, ' '))}`,
  );
  return [
    `Line ${sample.line}`,
    sample.outcome,
    sample.email ?? '-',
    sample.name ?? '-',
    held,
    kept.join(', '),
  ];
}

function noteInWords({ message, count, lines }: ImportReport['notes'][number]): string {
  return `${message} (${counted(count, 'row')}: ${linesInWords(count, lines)})`;
}

function section(title: string, lines: string[]): string[] {
  return lines.length > 0 ? ['', title, ...lines.map((line) => `  ${line}`)] : [];
}

export function aligned(rows: string[][]): string[] {
  const width = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(width(column)))
      .join('  ')
      .trimEnd(),
  );
}
