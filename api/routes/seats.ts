import { z } from 'zod';
import { amount, code, email, line } from '../../domain/fields.js';
import { SEAT_STATUSES } from '../../domain/seats/seat.js';
import type { Subjects } from '../../ledger/callers/authorise.js';
import { findSeat } from '../../ledger/records/seat.js';
import { seatMember } from '../../ledger/seats/claim-seat.js';
import { inviteToSeat } from '../../ledger/seats/invite-to-seat.js';
import { countSeats, listSeats } from '../../ledger/seats/list-seats.js';
import { releaseSeat } from '../../ledger/seats/release-seat.js';
import { resizeSeats } from '../../ledger/seats/resize-seats.js';
import { aboutTerm, paymentsIfPaid } from '../http/about.js';
import {
  chapterFilter,
  id,
  idParams,
  memberName,
  paging,
  reference,
  seatCount,
} from '../http/inputs.js';
import { readRoute, writeRoute, type Route } from '../http/route.js';
import { listSchema } from '../http/views/list.js';
import { SEAT_SECRETS, seatSchema, seatView, seatViews } from '../http/views/seat.js';

const filter = z.strictObject({
  term: id.optional(),
  member: memberName.optional().meta({ description: 'Who sits in it' }),
  holder: memberName.optional().meta({ description: 'Who holds its term' }),
  status: z.enum(SEAT_STATUSES).optional(),
  plan: code.optional(),
  chapter: chapterFilter.optional(),
});

const listing = {
  method: 'get',
  scope: 'seats:read',
  own: true,
  about: ({ query }: { query: z.output<typeof filter> }): Subjects => ({
    holder: [query.member, query.holder],
    term: query.term,
  }),
} as const;

const onSeat = {
  method: 'post',
  params: idParams,
  scope: 'seats:write',
  secrets: SEAT_SECRETS,
  result: seatSchema,
} as const;

export const seatRoutes: Route[] = [
  readRoute(
    {
      ...listing,
      path: '/api/v1/seats',
      summary: 'List seats',
      query: filter.extend(paging),
      secrets: SEAT_SECRETS,
      result: listSchema(seatSchema),
    },
    async (reading, { query, services }) => {
      const { data, nextCursor } = await listSeats(reading, query, query);
      return { data: await seatViews(reading, data, services.publicUrl), nextCursor };
    },
  ),

  readRoute(
    {
      ...listing,
      path: '/api/v1/seats/counts',
      summary: 'How many seats give access now, paid and unpaid, and how many are free',
      query: filter,
      result: z.object({ paid: z.int(), unpaid: z.int(), free: z.int() }),
    },
    (reading, { query }) => countSeats(reading, query),
  ),

  readRoute(
    {
      ...onSeat,
      method: 'get',
      path: '/api/v1/seats/:id',
      summary: 'One seat',
      scope: 'seats:read',
      own: true,
      about: ({ params }) => ({ seat: params.id }),
    },
    async (reading, { params, services }) => {
      const seat = await findSeat(reading, params.id);
      return (await seatViews(reading, [seat], services.publicUrl))[0] ?? seatView(seat);
    },
  ),

  writeRoute(
    {
      ...onSeat,
      path: '/api/v1/seats/:id/invite',
      summary: "Mail a free seat's link to someone",
      body: z.strictObject({ email, name: line(200).optional() }),
      own: true,
      about: ({ params }) => ({ seatToGive: params.id }),
    },
    async (change, { params, body, services }) =>
      seatView(await inviteToSeat(change, params.id, body), services.publicUrl),
  ),

  writeRoute(
    {
      ...onSeat,
      path: '/api/v1/seats/:id/assign',
      summary: 'Seat someone directly. A member seats those in their household',
      own: true,
      body: z.strictObject({ member: memberName }),
      about: ({ params, body }) => ({ seatToGive: params.id, member: body.member }),
    },
    async (change, { params, body, caller }) =>
      seatView(
        await seatMember(
          change,
          params.id,
          body.member,
          caller.memberId && 'Seated by their contact',
        ),
      ),
  ),

  writeRoute(
    {
      ...onSeat,
      path: '/api/v1/seats/:id/release',
      summary: 'Release a seat, or leave your own. A new code is issued in its place',
      own: true,
      about: ({ params }) => ({ seat: params.id }),
    },
    async (change, { params }) => seatView(await releaseSeat(change, params.id)),
  ),

  writeRoute(
    {
      method: 'put',
      path: '/api/v1/terms/:id/seats',
      summary: 'Add or take away seats in mid-term',
      params: idParams,
      body: z.strictObject({
        plan: code.optional().meta({ description: 'The kind, when the term has several' }),
        count: seatCount,
        amount: amount.optional().meta({ description: 'What was paid offline for the change' }),
        reference,
      }),
      scope: 'seats:write',
      about: aboutTerm,
      alsoNeeds: paymentsIfPaid,
      result: z.object({ seats: z.array(z.object({ plan: z.string(), count: z.int() })) }),
    },
    async (change, { params, body }) => {
      const kinds = await resizeSeats(change, params.id, body);
      return { seats: kinds.map(({ plan, count }) => ({ plan, count })) };
    },
  ),
];
