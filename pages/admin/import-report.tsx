import type { VNode } from 'preact';
import { stringify } from 'yaml';
import type { ImportOptions } from '../../domain/files/options.js';
import type { ImportReport } from '../../ledger/imports/read-import.js';
import { usePage } from '../frame/context.js';
import { Card, Facts, Fold, Note, Table } from '../parts/blocks.js';
import { Button, choices, Field, Fields, Form, Tick } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { counted, named, OnDay, State } from '../parts/values.js';

const FIELDS: Record<string, string> = {
  '--date-order dmy or mdy': 'a date order, chosen below',
  '--mapping': 'a mapping',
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
}: {
  report: ImportReport;
  options: ImportOptions;
}): VNode {
  const { id, state, dryRun, rows, rowsDone, outcomes, effects, workflows, error } = report;
  const path = `/admin/imports/${id}`;
  const usable = outcomes.created + outcomes.changed;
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
              'Rows that change nothing': number(outcomes.unchanged + outcomes.skipped),
              'Rows refused': number(outcomes.refused),
            }}
          />
          {report.notes.map(({ message, count }) => (
            <Note tone="info">
              {message} ({counted(count, 'row')})
            </Note>
          ))}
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
      {state !== 'running' && (dryRun || error) && (
        <Choices path={path} options={options} open={!!error || outcomes.refused > 0} />
      )}
      {report.samples.length > 0 && <Samples samples={report.samples} />}
      {report.columns.length > 0 && (
        <Card title="How each column was read">
          <Table
            rows={report.columns.filter(({ header }) => header)}
            empty=""
            columns={{
              Column: ({ header }) => header,
              'Read as': ({ readAs, field }) =>
                field ? readAs : <span class="soft">Not read</span>,
            }}
          />
        </Card>
      )}
    </Console>
  );
}

function Choices({
  path,
  options,
  open,
}: {
  path: string;
  options: ImportOptions;
  open: boolean;
}): VNode {
  const { plans, chapters } = usePage().config;
  return (
    <Card title="What the file does not say">
      <Fold title="Choose a plan, a date order or a mapping" action={`${path}/preview`} open={open}>
        <Form action={`${path}/preview`} submit="Preview again" look="plain">
          <Fields>
            <Field
              name="plan"
              label="Plan for rows with none"
              value={options.plan}
              options={choices(plans, 'None')}
            />
            {chapters.length > 0 && (
              <Field
                name="chapter"
                label="Chapter for rows with none"
                value={options.chapter}
                options={choices(chapters, 'None')}
              />
            )}
            <Field
              name="dateOrder"
              label="03/04/2027 means"
              value={options.dateOrder}
              options={[
                ['', 'Work it out'],
                ['dmy', '3 April'],
                ['mdy', '4 March'],
              ]}
            />
            <Field
              name="lastDay"
              label="Last day for rows with none"
              type="date"
              value={options.lastDay}
            />
          </Fields>
          <Tick
            name="membersOnly"
            label="Import the people only, with no terms"
            on={options.membersOnly}
          />
          <Field
            name="mapping"
            label="Mapping"
            rows={3}
            value={options.mapping && stringify(options.mapping)}
            hint="Only for headers or plan names that Tenure does not know. docs/import.md shows how."
          />
        </Form>
      </Fold>
    </Card>
  );
}

function Samples({ samples }: Pick<ImportReport, 'samples'>): VNode {
  const { plans } = usePage().config;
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
          '>State': ({ terms: [term] }) => term && <State of={term.state} />,
        }}
      />
    </Card>
  );
}
