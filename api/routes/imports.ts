import { z } from 'zod';
import { line, text } from '../../domain/fields.js';
import {
  KEEPS_COLUMNS,
  MAX_MAPPING_BYTES,
  optionsSchema,
  readMapping,
} from '../../domain/files/options.js';
import { openTable } from '../../gateways/files/open-table.js';
import { withSpooled } from '../../gateways/files/spool.js';
import { discardImport } from '../../ledger/imports/discard-import.js';
import { listImports, readImport, refusedRowsFile } from '../../ledger/imports/read-import.js';
import { repeatImport, startImport } from '../../ledger/imports/start-import.js';
import { CSV_FILE, sendCsv, uploadOf } from '../http/files.js';
import { flag, idParams, paging } from '../http/inputs.js';
import { idempotencyKeyOf, readRoute, route, writeRoute, type Route } from '../http/route.js';
import { importSchema, importSummarySchema, importView } from '../http/views/import.js';
import { listSchema, listView } from '../http/views/list.js';

const XLSX = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';
const ODS = 'application/vnd.oasis.opendocument.spreadsheet';
const file = z.string().meta({ format: 'binary' });

// No route here says what it is about: a file reaches every chapter, so limited staff are refused.
const upload = route(
  {
    method: 'post',
    path: '/api/v1/imports',
    summary: 'Import a member file: CSV, TSV, xlsx or ods',
    scope: 'imports:write',
    query: optionsSchema.extend({
      dryRun: flag.optional(),
      membersOnly: flag.optional(),
      keepColumns: flag.optional().meta({ description: KEEPS_COLUMNS }),
      mapping: text(MAX_MAPPING_BYTES).optional().meta({ description: 'As JSON or YAML' }),
      encoding: line(40).optional(),
      sheet: line(200).optional(),
      name: line(200).optional().meta({ description: "The file's name, for the list of imports" }),
    }),
    fileBody: { 'text/csv': file, [XLSX]: file, [ODS]: file },
    honoursIdempotencyKey: true,
    status: 202,
    result: importSchema,
  },
  async ({ request, response, query, services: { ledger }, caller }) => {
    const { encoding, sheet, name, ...given } = query;
    const mapping = given.mapping ? readMapping(given.mapping) : undefined;
    const asked = {
      actor: caller.actor,
      caller,
      name,
      options: { ...given, mapping },
      idempotencyKey: idempotencyKeyOf(request),
    };
    const id = await withSpooled(uploadOf(request, response), async (path) =>
      startImport(ledger, await openTable(path, { encoding, sheet, mapping }), asked),
    );
    return importView(await readImport(await ledger.read(), id));
  },
);

const repeat = route(
  {
    method: 'post',
    path: '/api/v1/imports/:id/repeat',
    summary: 'Import the rows of a dry run or a failed import, with other options',
    scope: 'imports:write',
    params: idParams,
    body: optionsSchema,
    honoursIdempotencyKey: true,
    status: 202,
    result: importSchema,
  },
  async ({ request, params, body, services: { ledger }, caller }) => {
    const asked = {
      actor: caller.actor,
      caller,
      options: body,
      idempotencyKey: idempotencyKeyOf(request),
    };
    const id = await repeatImport(ledger, params.id, asked);
    return importView(await readImport(await ledger.read(), id));
  },
);

export const importRoutes: Route[] = [
  upload,
  repeat,

  readRoute(
    {
      method: 'get',
      path: '/api/v1/imports',
      summary: 'List imports',
      scope: 'imports:write',
      query: z.strictObject(paging),
      result: listSchema(importSummarySchema),
    },
    async (reading, { query }) => listView(await listImports(reading, query), importView),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/imports/:id',
      summary: 'How a file was read, how far it is, and what became of its rows',
      scope: 'imports:write',
      params: idParams,
      result: importSchema,
    },
    async (reading, { params }) => importView(await readImport(reading, params.id)),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/imports/:id/refused.csv',
      summary: 'The refused rows with line and reason, to mend and send again',
      scope: 'imports:write',
      params: idParams,
      ...CSV_FILE,
    },
    async (reading, { params, response }) =>
      sendCsv(response, 'refused.csv', await refusedRowsFile(reading, params.id)),
  ),

  writeRoute(
    {
      method: 'delete',
      path: '/api/v1/imports/:id',
      summary: 'Stop an import and delete its rows and report. What it imported stays',
      scope: 'imports:write',
      params: idParams,
      result: z.object({ id: z.string() }),
    },
    async (change, { params }) => {
      await discardImport(change, params.id);
      return params;
    },
  ),
];
