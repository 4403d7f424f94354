import { z } from 'zod';
import { sendCsv } from '../../api/http/files.js';
import { idParams } from '../../api/http/inputs.js';
import { day, line, text } from '../../domain/fields.js';
import { MAX_MAPPING_BYTES, readMapping } from '../../domain/files/options.js';
import { openTable } from '../../gateways/files/open-table.js';
import { withSpooled } from '../../gateways/files/spool.js';
import { discardImport } from '../../ledger/imports/discard-import.js';
import { listImports, readImport, refusedRowsFile } from '../../ledger/imports/read-import.js';
import { repeatImport, startImport } from '../../ledger/imports/start-import.js';
import { findImport } from '../../ledger/imports/stored-import.js';
import { listRequestIn, paged, ticked } from '../frame/inputs.js';
import { action, page, type Page } from '../frame/page.js';
import type { Upload } from '../frame/upload.js';
import { Card, Fold, More, Table } from '../parts/blocks.js';
import { Field, Fields, Form } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { State, When } from '../parts/values.js';
import { ImportPage } from './import-report.js';

const scope = 'imports:write';
const onOne = { scope, params: idParams } as const;

const list = page({ path: '/admin/imports', scope, query: paged }, async ({ reading, query }) => {
  const { data, nextCursor } = await listImports(reading, listRequestIn(query));
  return (
    <Console
      title="Import"
      lead="Bring in your list. You see what would happen before anything is saved, and nobody is mailed."
    >
      <Card>
        <Form action="/admin/imports" submit="Preview the file" upload>
          <Fold title="The file has several sheets, or an old encoding">
            <Fields>
              <Field name="sheet" label="Sheet" hint="Its name in the workbook." />
              <Field name="encoding" label="Encoding" hint="Such as windows-1250." />
            </Fields>
          </Fold>
          <Field
            name="file"
            label="Member file"
            type="file"
            required
            hint="CSV, TSV or Excel (.xlsx): your own spreadsheet, or an export from another system."
          />
        </Form>
      </Card>
      <Card title="Earlier files">
        <Table
          rows={data}
          empty="Nothing has been imported yet."
          columns={{
            File: ({ id, name, dryRun }) => (
              <>
                <a href={`/admin/imports/${id}`}>{name ?? 'Unnamed file'}</a>
                {dryRun && <small>Preview</small>}
              </>
            ),
            When: ({ createdAt }) => <When at={createdAt} />,
            Rows: ({ rows }) => rows.toLocaleString('en'),
            '>State': ({ state }) => <State of={state} />,
          }}
        />
        <More cursor={nextCursor} />
      </Card>
    </Console>
  );
});

const one = page(
  { path: '/admin/imports/:id', ...onOne },
  async ({ reading, params, response, refused }) => {
    const report = await readImport(reading, params.id);
    const busy = report.state === 'running' || report.workflows.started < report.workflows.total;
    // With no script on any page, progress is shown by asking for the page again.
    if (busy && !refused) response.set('Refresh', report.state === 'running' ? '1' : '5');
    return <ImportPage report={report} options={(await findImport(reading, report.id)).options} />;
  },
);

const upload = z.object({
  file: z.custom<Upload>(),
  sheet: line(200).optional(),
  encoding: line(40).optional(),
});

const choices = z.object({
  plan: line(200).optional(),
  chapter: line(200).optional(),
  lastDay: day.optional(),
  dateOrder: z.enum(['dmy', 'mdy']).optional(),
  membersOnly: ticked,
  mapping: text(MAX_MAPPING_BYTES).optional(),
});

export const importPages: Page[] = [
  list,
  action({ path: list.path, scope, body: upload, on: list, upload: true }, async (visit) => {
    const {
      file: { name, content },
      ...hints
    } = visit.body;
    const request = { actor: visit.caller.actor, name, options: { dryRun: true } };
    const id = await withSpooled(content, async (path) =>
      startImport(visit.services.ledger, await openTable(path, hints), request),
    );
    return { to: `/admin/imports/${id}` };
  }),

  one,
  action(
    { path: '/admin/imports/:id/preview', ...onOne, body: choices, on: one },
    async ({ body, params, services, caller }) => {
      const { mapping, ...chosen } = body;
      const options = {
        ...chosen,
        mapping: mapping ? readMapping(mapping) : undefined,
        dryRun: true,
      };
      return {
        to: `/admin/imports/${await repeatImport(services.ledger, params.id, { actor: caller.actor, options })}`,
      };
    },
  ),
  action(
    { path: '/admin/imports/:id/run', ...onOne, on: one },
    async ({ once, params, services, caller, reading }) => {
      const { id, options } = await findImport(reading, params.id);
      const request = {
        actor: caller.actor,
        options: { ...options, dryRun: false },
        idempotencyKey: once,
      };
      return { to: `/admin/imports/${await repeatImport(services.ledger, id, request)}` };
    },
  ),
  action({ path: '/admin/imports/:id/discard', ...onOne, on: one }, async ({ params, write }) => {
    await write((change) => discardImport(change, params.id));
    return {
      to: list.path,
      notice: 'The file and its report were deleted. Whatever it imported stays.',
    };
  }),
  page(
    { path: '/admin/imports/:id/refused.csv', ...onOne },
    async ({ reading, params, response }) => {
      await sendCsv(response, 'refused.csv', await refusedRowsFile(reading, params.id));
      return null;
    },
  ),
];
