import { z } from 'zod';
import { FINDING_CODES } from '../../domain/books/finding.js';
import { listFindings } from '../../ledger/books/list-findings.js';
import { paging } from '../http/inputs.js';
import { readRoute, type Route } from '../http/route.js';
import { instantView, listSchema, listView } from '../http/views/list.js';

const finding = z.object({
  id: z.string().meta({ description: 'To retry or dismiss it under /attention' }),
  code: z.enum(FINDING_CODES),
  member: z.uuid(),
  term: z.uuid().nullable(),
  payment: z.uuid().nullable(),
  reason: z.string(),
  at: instantView,
  canRetry: z.boolean(),
});

export const booksRoutes: Route[] = [
  readRoute(
    {
      method: 'get',
      path: '/api/v1/books',
      summary: 'Wherever money and time do not add up, from the ledger as it is now',
      scope: 'payments:read',
      query: z.strictObject(paging),
      result: listSchema(finding),
    },
    async (reading, { query }) =>
      listView(
        await listFindings(reading, query),
        ({ id, code, member, term, payment, reason, at, canRetry }) => ({
          ...{ id, code, member, term, payment, reason, canRetry },
          at: at.toISOString(),
        }),
      ),
  ),
];
