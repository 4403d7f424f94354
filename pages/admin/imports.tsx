import { z } from 'zod';
import { sendCsv } from '../../api/http/files.js';
import { idParams } from '../../api/http/inputs.js';
import { line } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import { openTable } from '../../gateways/files/open-table.js';
import { withSpooled } from '../../gateways/files/spool.js';
import { SheetRequired } from '../../gateways/files/workbook.js';
import { discardImport } from '../../ledger/imports/discard-import.js';
import { readChoices } from '../../ledger/imports/read-choices.js';
import { listImports, readImport, refusedRowsFile } from '../../ledger/imports/read-import.js';
import { repeatImport, startImport } from '../../ledger/imports/start-import.js';
import { findImport } from '../../ledger/imports/stored-import.js';
import { mayEverywhere } from '../frame/context.js';
import { listRequestIn, paged } from '../frame/inputs.js';
import { action, page, type Page } from '../frame/page.js';
import type { Upload } from '../frame/upload.js';
import { Card, Fold, More, Table } from '../parts/blocks.js';
import { Field, Fields, Form } from '../parts/form.js';
import { Console } from '../parts/layouts.js';
import { State, When } from '../parts/values.js';
import { mappingForm, optionsIn } from './import-mapping.js';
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
          <Fold title="Name a sheet, or an old encoding" action="/admin/imports">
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
            hint="CSV, TSV, Excel (.xlsx) or LibreOffice (.ods): your own spreadsheet, or an export from another system."
          />
        </Form>
      </Card>
      <Card title="Files">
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
  async ({ reading, params, response, refused, caller }) => {
    const report = await readImport(reading, params.id);
    const busy = report.state === 'running' || report.workflows.started < report.workflows.total;
    // With no script on any page, progress is shown by asking for the page again.
    if (busy && !refused) response.set('Refresh', report.state === 'running' ? '1' : '5');
    const job = await findImport(reading, report.id);
    const isOpen = report.state !== 'running' && (report.dryRun || report.error);
    return (
      <ImportPage
        report={report}
        options={job.options}
        found={isOpen ? await readChoices(reading, job) : null}
        mayKeep={mayEverywhere(caller, 'config:write')}
      />
    );
  },
);

const upload = z.object({
  file: z.custom<Upload>(),
  sheet: line(200).optional(),
  encoding: line(40).optional(),
});

const MOST_PREVIEWS = 12;

export const importPages: Page[] = [
  list,
  action({ path: list.path, scope, body: upload, on: list, upload: true }, async (visit) => {
    const {
      file: { name, content },
      sheet,
      encoding,
    } = visit.body;
    return withSpooled(content, async (path) => {
      const preview = async (title: string, sheet?: string): Promise<string> =>
        startImport(visit.services.ledger, await openTable(path, { encoding, sheet }), {
          actor: visit.caller.actor,
          name: title,
          options: { dryRun: true },
        });
      try {
        return { to: `/admin/imports/${await preview(name, sheet)}` };
      } catch (error) {
        if (!(error instanceof SheetRequired)) throw error;
        if (error.sheets.length > MOST_PREVIEWS) {
          const advice = 'Name one under "Sheet", and choose the file again.';
          throw new Refusal(
            'malformed',
            error.code,
            error.message.replace(/Name one with.*/, advice),
          );
        }
        // The upload is gone after this request, so each sheet is read now. The newest is listed first.
        for (const each of error.sheets.toReversed()) await preview(`${name}: ${each}`, each);
        return {
          to: list.path,
          notice:
            'Several sheets could be the list, so each has a preview below. Open those that you want to import.',
        };
      }
    });
  }),

  one,
  action(
    { path: '/admin/imports/:id/preview', ...onOne, body: mappingForm, on: one },
    async ({ body, params, services, caller, reading }) => {
      const { columns } = await readChoices(reading, await findImport(reading, params.id));
      const request = { actor: caller.actor, caller, options: optionsIn(body, columns) };
      return { to: `/admin/imports/${await repeatImport(services.ledger, params.id, request)}` };
    },
  ),
  action(
    { path: '/admin/imports/:id/keep', ...onOne, on: one },
    async ({ params, services, caller, reading }) => {
      const { mapping } = (await findImport(reading, params.id)).options;
      // The form lists as left out whatever was not read.
      const keep = [...(mapping?.keep ?? []), ...(mapping?.ignore ?? [])];
      const options = {
        mapping: { ...mapping, keep, ignore: [] },
        keepColumns: true,
        dryRun: true,
      };
      const request = { actor: caller.actor, caller, options };
      return { to: `/admin/imports/${await repeatImport(services.ledger, params.id, request)}` };
    },
  ),
  action(
    { path: '/admin/imports/:id/run', ...onOne, on: one },
    async ({ once, params, services, caller, reading }) => {
      const { id, options } = await findImport(reading, params.id);
      const request = {
        actor: caller.actor,
        caller,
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
