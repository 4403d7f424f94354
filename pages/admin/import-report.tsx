import type { VNode } from 'preact';
import { allFieldsOf } from '../../domain/config/field.js';
import { NOT_READ } from '../../domain/files/describe.js';
import { linesInWords } from '../../domain/files/notes.js';
import type { ImportOptions } from '../../domain/files/options.js';
import { asLabel } from '../../domain/words.js';
import type { MappingChoices } from '../../ledger/imports/read-choices.js';
import type { ImportReport } from '../../ledger/imports/read-import.js';
import { usePage } from '../frame/context.js';
import { Card, Facts, Note, Table } from '../parts/blocks.js';
import { Button } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { counted, named, OnDay, State } from '../parts/values.js';
import { Mapping } from './import-mapping.js';

const FIELDS: Record<string, string> = {
  '--date-order dmy or mdy': 'a date order, chosen below',
  '--date-cells swapped or as-shown': '"The date cells", chosen below',
  '--mapping': 'the lists below',
  '--plan': '"Plan for rows with none"',
  '--last-day': '"Last day for rows with none"',
  '--members-only': '"Import the people only"',
  '--sheet': 'a new upload that names the sheet',
  '--encoding': 'an encoding with a new upload',
};

/** An import's advice names the command's flags. Here it names the fields of the form. */
function forThisPage(advice: string): string {
  const plain = advice.replace(/ \([^()]* in the API\)/g, '');
  return Object.entries(FIELDS).reduce(
    (text, [flag, field]) => text.replaceAll(flag, field),
    plain,
  );
}

export function ImportPage({
  report,
  options,
  found,
  mayKeep,
}: {
  report: ImportReport;
  options: ImportOptions;
  /** Null once the file can no longer be read another way. */
  found: MappingChoices | null;
  mayKeep: boolean;
}): VNode {
  const { id, state, dryRun, rows, rowsDone, outcomes, effects, workflows, error } = report;
  const path = `/admin/imports/${id}`;
  const usable = outcomes.created + outcomes.changed;
  const unread = (found?.columns ?? []).filter(
    ({ readAs, canBeKept }) => readAs === NOT_READ && canBeKept,
  );
  const added = (found?.columns ?? []).filter(({ isNewField }) => isNewField);
  const headers = (columns: { header: string }[]): string =>
    columns.map(({ header }) => header).join(', ');
  const number = (count: number): string => count.toLocaleString('en');
  return (
    <Console
      title={`${dryRun ? 'Preview of' : 'Import of'} ${report.name ?? 'a file'}`}
      lead={[counted(rows, 'row'), report.format, report.layout].filter(Boolean).join(' · ')}
      actions={
        <Button action={`${path}/discard`}>
          {state === 'running' ? 'Stop' : 'Delete this file'}
        </Button>
      }
    >
      {error && (
        <Note tone="bad">
          <span class="typed">{forThisPage(error.message)}</span>
        </Note>
      )}
      {report.caveat && <Note tone="warn">{forThisPage(report.caveat)}</Note>}
      {state === 'running' && (
        <Card
          title={dryRun ? 'Checking the rows' : 'Importing'}
          aside={`${number(rowsDone)} of ${number(rows)}`}
        >
          <progress aria-label="Rows done" value={rowsDone} max={rows} />
        </Card>
      )}
      {(state === 'done' || (error && rowsDone > 0)) && (
        <Card title={dryRun ? 'What importing would do' : 'What was imported'}>
          <Facts
            of={{
              'New members': number(effects.members),
              'New terms': number(effects.terms),
              Seats: effects.seats > 0 && number(effects.seats),
              'Terms extended': effects.extensions > 0 && number(effects.extensions),
              'Members edited': effects.details > 0 && number(effects.details),
              'New fields': added.length > 0 && headers(added),
              'Rows that change nothing': number(outcomes.unchanged + outcomes.skipped),
              'Rows refused': number(outcomes.refused),
            }}
          />
          {report.notes.map(({ message, count, lines }) => (
            <Note tone="info">
              {forThisPage(message)} ({counted(count, 'row')}: {linesInWords(count, lines)})
            </Note>
          ))}
          {unread.length > 0 && (
            <Note tone="warn">
              {unread.length === 1 ? 'This column' : 'These columns'} would be left out:{' '}
              {headers(unread)}.
            </Note>
          )}
          {unread.length > 0 && mayKeep && (
            <Button action={`${path}/keep`}>
              Keep {unread.length === 1 ? 'it as a new field' : 'them as new fields'}
            </Button>
          )}
          {dryRun && usable > 0 && (
            <Button action={`${path}/run`} look="main">
              Import {counted(usable, 'row')}
            </Button>
          )}
          {!dryRun && (
            <p>
              <a href="/admin/members">See the members</a>
            </p>
          )}
        </Card>
      )}
      {workflows.started < workflows.total && (
        <Card
          title="Starting their reminders"
          aside={`${number(workflows.started)} of ${number(workflows.total)}`}
        >
          <progress
            aria-label="Workflows started"
            value={workflows.started}
            max={workflows.total}
          />
          <small>
            Access is already right. This goes on in the background, nearest deadline first.
          </small>
        </Card>
      )}
      {outcomes.refused > 0 && (
        <Card
          title="Refused rows"
          aside={<a href={`${path}/refused.csv`}>Download them, to mend and send again</a>}
        >
          <Table
            rows={report.rejected.slice(0, 20)}
            empty=""
            columns={{
              Line: ({ line }) => `Line ${line}`,
              Why: ({ reason }) => forThisPage(reason),
            }}
          />
        </Card>
      )}
      {report.samples.length > 0 && <Samples samples={report.samples} columns={report.columns} />}
      {found && (
        <Mapping
          {...{ path, options, found, mayKeep }}
          asksOfCells={error?.code === 'dates_half_converted'}
        />
      )}
      {!found && report.columns.length > 0 && (
        <Card title="How each column was read">
          <Table
            rows={report.columns.filter(({ header }) => header)}
            empty=""
            columns={{
              Column: ({ header }) => header,
              'Read as': ({ readAs }) =>
                readAs !== NOT_READ ? readAs : <span class="soft">Not read</span>,
            }}
          />
        </Card>
      )}
    </Console>
  );
}

function Samples({ samples, columns }: Pick<ImportReport, 'samples' | 'columns'>): VNode {
  const { config } = usePage();
  const { plans } = config;
  const labelOf = (code: string): string =>
    allFieldsOf(config).find((field) => field.code === code)?.label ??
    columns.find(({ keptIn }) => keptIn === code)?.header ??
    code;
  return (
    <Card title="Sample rows">
      <Table
        rows={samples}
        empty=""
        columns={{
          Member: ({ name, email, line }) => (
            <>
              {name ?? email}
              <small>
                Line {line}
                {name && email && ` · ${email}`}
              </small>
            </>
          ),
          Details: ({ details: { fields, ...details } = { fields: {} } }) =>
            [
              ...Object.entries(details).map(([name, value]) => [asLabel(name), value] as const),
              ...Object.entries(fields).map(([code, value]) => [labelOf(code), value] as const),
            ].map(([label, value]) => (
              <small class="sample">
                {label}:{' '}
                {typeof value === 'boolean'
                  ? value
                    ? 'Yes'
                    : 'No'
                  : String(value).replaceAll('\n', ', ').slice(0, 200)}
              </small>
            )),
          Gets: ({ terms, seatOf }) =>
            seatOf
              ? `A seat on the term of ${seatOf}`
              : terms.map(({ plan, firstDay, lastDay }) => (
                  <div>
                    {named(plans, plan)}, <OnDay day={firstDay} />{' '}
                    {lastDay ? (
                      <>
                        to <OnDay day={lastDay} />
                      </>
                    ) : (
                      'for life'
                    )}
                  </div>
                )),
          '>State': ({ terms }) => terms.slice(-1).map(({ state }) => <State of={state} />),
        }}
      />
    </Card>
  );
}
