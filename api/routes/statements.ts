import { z } from 'zod';
import { code, line } from '../../domain/fields.js';
import { LINE_STATES } from '../../domain/statements/doubts.js';
import { STATEMENT_LIMITS } from '../../domain/statements/statement.js';
import { withSpooled } from '../../gateways/files/spool.js';
import { readStatement } from '../../gateways/statements/read-statement.js';
import { ignoreLine, matchLine, unmatchLine } from '../../ledger/statements/decide-line.js';
import { matchUnread } from '../../ledger/statements/match-lines.js';
import { previewStatement } from '../../ledger/statements/preview-statement.js';
import {
  findStatement,
  listLines,
  listStatements,
} from '../../ledger/statements/read-statements.js';
import { storeStatement } from '../../ledger/statements/record-statement.js';
import { uploadOf } from '../http/files.js';
import { flag, id, idParams, memberName, paging, statementHints } from '../http/inputs.js';
import { readRoute, route, writeRoute, type Route } from '../http/route.js';
import { listSchema, listView } from '../http/views/list.js';
import { lineSchema, lineView, statementSchema, statementView } from '../http/views/statement.js';

const file = z.string().meta({ format: 'binary' });

// No route here says what it is about: a statement reaches every chapter, so limited staff are refused.
const looking = { method: 'get', scope: 'payments:read' } as const;
const deciding = {
  method: 'post',
  scope: 'payments:write',
  params: idParams,
  result: lineSchema,
} as const;

export const statementRoutes: Route[] = [
  route(
    {
      method: 'post',
      path: '/api/v1/statements',
      summary: "Record a bank statement: camt.053, OFX or the bank's CSV",
      scope: 'payments:write',
      query: z.strictObject({
        dryRun: flag.optional(),
        name: line(200).optional(),
        ...statementHints,
      }),
      fileBody: { 'application/xml': file, 'application/x-ofx': file, 'text/csv': file },
      status: 201,
      result: statementSchema,
    },
    async ({
      request,
      response,
      query: { dryRun, name, ...hints },
      services: { ledger },
      caller,
    }) => {
      const { config, now } = await ledger.read();
      const read = await withSpooled(
        uploadOf(request, response, STATEMENT_LIMITS.fileBytes),
        (path) => readStatement(path, { ...config.organisation, now, ...hints }),
      );
      if (dryRun) return statementView((await previewStatement(await ledger.read(), read)).summary);
      const id = await ledger.write(caller.actor, (change) => storeStatement(change, read, name));
      await matchUnread(ledger);
      return statementView(await findStatement(await ledger.read(), id));
    },
  ),

  readRoute(
    {
      ...looking,
      path: '/api/v1/statements',
      summary: 'List bank statements',
      query: z.strictObject(paging),
      result: listSchema(statementSchema),
    },
    async (reading, { query }) => listView(await listStatements(reading, query), statementView),
  ),

  readRoute(
    {
      ...looking,
      path: '/api/v1/statement-lines',
      summary: 'List the money that bank statements show coming in',
      query: z.strictObject({
        statement: id.optional(),
        state: z.enum(LINE_STATES).optional(),
        ...paging,
      }),
      result: listSchema(lineSchema),
    },
    async (reading, { query }) => listView(await listLines(reading, query, query), lineView),
  ),

  writeRoute(
    {
      ...deciding,
      path: '/api/v1/statement-lines/:id/match',
      summary: "Record a line as a member's payment, or say which payments it is",
      body: z.strictObject({
        member: memberName.optional(),
        plan: code
          .optional()
          .meta({ description: 'By default what they owe, or else would renew' }),
        chapter: code.nullable().optional(),
        payments: z
          .array(id)
          .min(1)
          .max(40)
          .optional()
          .meta({ description: 'Entered by hand already. Nothing new is recorded' }),
      }),
    },
    async (change, { params, body }) => lineView(await matchLine(change, params.id, body)),
  ),

  writeRoute(
    {
      ...deciding,
      path: '/api/v1/statement-lines/:id/unmatch',
      summary: 'Undo a match, which voids the payments that it made, or an ignoring',
    },
    async (change, { params }) => lineView(await unmatchLine(change, params.id)),
  ),

  writeRoute(
    {
      ...deciding,
      path: '/api/v1/statement-lines/:id/ignore',
      summary: 'Set aside a line that is not for a membership',
    },
    async (change, { params }) => lineView(await ignoreLine(change, params.id)),
  ),
];
