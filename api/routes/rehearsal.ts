// Routes that say what would happen, and change nothing.
import { z } from 'zod';
import { code, line, moment } from '../../domain/fields.js';
import { readMix } from '../../domain/seats/instructions.js';
import { MAX_DURATION_DAYS } from '../../domain/terms/conditions.js';
import { findTerm } from '../../ledger/records/term.js';
import { forecast, timelineOfTerm } from '../../ledger/terms/forecast.js';
import { judgedAt } from '../../ledger/terms/list-terms.js';
import { quotePlanChange } from '../../ledger/terms/quote-plan-change.js';
import { quote } from '../../ledger/terms/quote.js';
import { aboutFilters, aboutQuote, aboutTerm } from '../http/about.js';
import {
  chapterFilter,
  count,
  flag,
  idParams,
  MAX_QUANTITY,
  memberName,
  paging,
} from '../http/inputs.js';
import { readRoute, type Route } from '../http/route.js';
import { listSchema, listView } from '../http/views/list.js';
import { datesSchema, datesView, eventSchema, eventView } from '../http/views/term.js';

export const rehearsalRoutes: Route[] = [
  readRoute(
    {
      method: 'get',
      path: '/api/v1/plans/:code/quote',
      summary: 'The dates, price and timeline of a purchase on any day',
      scope: 'terms:read',
      own: true,
      about: ({ params, query: { member, chapter } }) =>
        aboutQuote({ plan: params.code, member, chapter }),
      params: z.strictObject({ code }),
      query: z.strictObject({
        at: moment.optional(),
        member: memberName.optional(),
        chapter: code.optional(),
        quantity: count(1, MAX_QUANTITY).optional(),
        seats: line(1000).optional().meta({ description: 'A mix, like web:5,club:1:3000' }),
        durationDays: count(1, MAX_DURATION_DAYS).optional(),
        strict: flag.optional(),
      }),
      result: z.object({
        plan: z.string(),
        ...datesSchema.shape,
        price: z.int(),
        credit: z.int(),
        amount: z.int().meta({ description: 'The price less the credit' }),
        currency: z.string(),
        timeline: z.array(eventSchema),
      }),
    },
    async (reading, { params, query }) => {
      const seats = readMix(query.seats ?? '', 'seats');
      const { term, timeline, ...money } = await quote(reading, {
        ...query,
        seats,
        plan: params.code,
      });
      const { currency } = reading.config.organisation;
      return {
        plan: params.code,
        ...datesView(term),
        ...money,
        currency,
        timeline: timeline.map(eventView),
      };
    },
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/terms/:id/change-plan',
      summary: 'What an upgrade would cost, or a downgrade would credit',
      scope: 'terms:read',
      own: true,
      about: aboutTerm,
      params: idParams,
      query: z.strictObject({ plan: code, at: moment.optional() }),
      result: z.object({ amount: z.int(), credit: z.int(), currency: z.string() }),
    },
    async (reading, { params, query }) => {
      const then = { ...reading, now: judgedAt(reading, query) };
      const { price } = await quotePlanChange(then, await findTerm(reading, params.id), query.plan);
      return {
        amount: Math.max(price, 0),
        credit: Math.max(-price, 0),
        currency: reading.config.organisation.currency,
      };
    },
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/terms/:id/timeline',
      summary: "A term's changes of state, and the messages still to go out",
      scope: 'terms:read',
      own: true,
      about: aboutTerm,
      params: idParams,
      result: listSchema(eventSchema),
    },
    async (reading, { params }) => ({
      data: (await timelineOfTerm(reading, params.id)).map(eventView),
      nextCursor: null,
    }),
  ),

  readRoute(
    {
      method: 'get',
      path: '/api/v1/forecast',
      summary: 'Every start, message, grace period and cutoff of the next days',
      scope: 'terms:read',
      about: aboutFilters,
      query: z.strictObject({
        days: count(0, 731).default(30),
        member: memberName.optional(),
        plan: code.optional(),
        chapter: chapterFilter.optional(),
        limit: paging.limit,
        cursor: paging.cursor,
      }),
      result: listSchema(
        z.object({ ...eventSchema.shape, term: z.uuid(), member: z.uuid(), plan: z.string() }),
      ),
    },
    async (reading, { query }) =>
      listView(await forecast(reading, query, query), ({ term, member, plan, ...event }) => ({
        ...eventView(event),
        term,
        member,
        plan,
      })),
  ),
];
