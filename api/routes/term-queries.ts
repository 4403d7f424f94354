import { z } from 'zod';
import { code, day, line, moment } from '../../domain/fields.js';
import { TERM_STATES } from '../../domain/terms/term.js';
import type { Reading } from '../../ledger/records/ledger.js';
import type { Listing, ListRequest } from '../../ledger/records/lists.js';
import { countTerms, judgedAt, listTerms, type TermFilter } from '../../ledger/terms/list-terms.js';
import { findTerm } from '../../ledger/records/term.js';
import { aboutFilters, aboutTerm } from '../http/about.js';
import { chapterFilter, count, flag, id, idParams, memberName, paging } from '../http/inputs.js';
import { readRoute, type Route } from '../http/route.js';
import { listSchema, listView } from '../http/views/list.js';
import { termSchema, termView } from '../http/views/term.js';

export const termFilter = z.strictObject({
  member: memberName.optional(),
  state: z.enum(TERM_STATES).optional(),
  at: moment
    .optional()
    .meta({ description: 'When `state` and `current` are judged. By default, now' }),
  plan: code.optional(),
  chapter: chapterFilter.optional(),
  source: line(64).optional(),
  stripeCustomer: line(255).optional(),
  payment: id.optional(),
  purchasedFrom: day.optional(),
  purchasedTo: day.optional(),
  current: flag.optional().meta({ description: 'Whether the term gives access' }),
  on: day.optional().meta({ description: 'Terms that gave access on this day' }),
});

const result = listSchema(termSchema);
const days = count(0, 3660);

export const termQueryRoutes: Route[] = [
  readRoute(
    {
      method: 'get',
      path: '/api/v1/terms',
      summary: 'List terms',
      scope: 'terms:read',
      own: true,
      about: aboutFilters,
      query: termFilter.extend(paging),
      result,
    },
    (reading, { query }) => list(reading, query),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/terms/expiring',
      summary: 'Active terms whose last day is within some days',
      scope: 'terms:read',
      about: aboutFilters,
      query: termFilter.extend({ days: days.default(7), ...paging }),
      result,
    },
    (reading, { query }) => list(reading, { ...query, expiringWithin: query.days }),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/terms/up-for-renewal',
      summary: 'Terms that end soon or are in grace, with no renewal arranged',
      scope: 'terms:read',
      about: aboutFilters,
      query: termFilter.extend({ days: days.default(30), ...paging }),
      result,
    },
    (reading, { query }) => list(reading, { ...query, upForRenewalWithin: query.days }),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/terms/counts',
      summary: 'How many terms are in each state',
      scope: 'terms:read',
      about: aboutFilters,
      query: termFilter,
      result: z.record(z.enum(TERM_STATES), z.int()),
    },
    (reading, { query }) => countTerms(reading, query),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/terms/:id',
      summary: 'One term',
      scope: 'terms:read',
      own: true,
      about: aboutTerm,
      params: idParams,
      result: termSchema,
    },
    async (reading, { params }) => termView(await findTerm(reading, params.id), reading.now),
  ),
];

async function list(
  reading: Reading,
  query: TermFilter & ListRequest,
): Promise<Listing<z.input<typeof termSchema>>> {
  const at = judgedAt(reading, query);
  return listView(await listTerms(reading, query, query), (term) => termView(term, at));
}
