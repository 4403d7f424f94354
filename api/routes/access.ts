import { z } from 'zod';
import { moment } from '../../domain/fields.js';
import { readAccess } from '../../ledger/access/read-access.js';
import { judgedAt } from '../../ledger/terms/list-terms.js';
import { chapterFilter, memberParams } from '../http/inputs.js';
import { route, type Route } from '../http/route.js';
import { instantView, iso } from '../views/page.js';

const accessSchema = z
  .object({
    active: z.boolean(),
    groups: z.array(z.string()),
    permissions: z.array(z.string()),
    until: instantView
      .nullable()
      .meta({ description: 'When access next breaks. Null for life, and when not active' }),
    reasons: z.array(
      z.object({
        term: z.uuid(),
        plan: z.string(),
        chapter: z.string().nullable(),
        inGrace: z.boolean(),
        groups: z.array(z.string()),
        until: instantView.nullable(),
      }),
    ),
  })
  .meta({ id: 'Access' });

export const accessRoutes: Route[] = [
  route(
    {
      method: 'get',
      path: '/api/v1/members/:member/access',
      summary: 'Whether someone is a member, now or at any instant',
      params: memberParams,
      query: z.strictObject({ at: moment.optional(), chapter: chapterFilter.optional() }),
      result: accessSchema,
    },
    async ({ params, query, services: { ledger } }) => {
      // Only a bare day needs the configuration, for its time zone.
      const at =
        typeof query.at === 'string'
          ? judgedAt(await ledger.read(), query)
          : (query.at ?? ledger.now());
      const access = await readAccess(ledger, params.member, { at, chapter: query.chapter });
      const reasons = access.reasons.map((reason) => ({ ...reason, until: iso(reason.until) }));
      return { ...access, until: iso(access.until), reasons };
    },
  ),
];
