import { z } from 'zod';
import { line } from '../../domain/fields.js';
import { listAudit } from '../../ledger/audit/list-audit.js';
import { aboutFilters } from '../http/about.js';
import { id, memberName, paging } from '../http/inputs.js';
import { readRoute, type Route } from '../http/route.js';
import { auditSchema, auditView } from '../http/views/audit.js';
import { listSchema, listView } from '../http/views/list.js';

export const auditRoutes: Route[] = [
  readRoute(
    {
      method: 'get',
      path: '/api/v1/audit',
      summary: 'Who changed which fact, from what, to what, and why',
      scope: 'audit:read',
      about: aboutFilters,
      query: z.strictObject({
        member: memberName.optional(),
        term: id.optional(),
        action: line(64).optional(),
        ...paging,
      }),
      result: listSchema(auditSchema),
    },
    async (reading, { query }) => listView(await listAudit(reading, query, query), auditView),
  ),
];
