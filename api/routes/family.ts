// The two routes of the REMP CRM family API, with its names, its numbers and its errors.
import { z } from 'zod';
import { instantWithOffset } from '../../domain/calendar.js';
import { line } from '../../domain/fields.js';
import { groupRulesOf } from '../../domain/groups/answer.js';
import { datesOfSeat, expiryOf, SEAT_STATUSES } from '../../domain/seats/seat.js';
import type { Reading } from '../../ledger/records/ledger.js';
import { findMember } from '../../ledger/records/member.js';
import { allRows } from '../../ledger/records/lists.js';
import { claimSeat } from '../../ledger/seats/claim-seat.js';
import { listSeats } from '../../ledger/seats/list-seats.js';
import { aboutWhatIsVisible } from '../http/about.js';
import { problemOf } from '../http/problem.js';
import { readRoute, writeRoute, type OwnRefusals, type Route } from '../http/route.js';

const THEIR_ERRORS: Record<string, [status: number, code: string]> = {
  seat_not_found: [404, 'family_request_not_found'],
  seat_one_per_member: [400, 'family_request_one_per_user'],
  seat_not_for_holder: [400, 'family_request_self_use_forbidden'],
  seat_expired: [400, 'family_request_expired'],
  seat_not_free: [409, 'family_request_wrong_status'],
};

const refusals: OwnRefusals = {
  schema: z.object({ message: z.string(), code: z.string() }),
  answer(error) {
    const problem = problemOf(error);
    if (problem.status >= 500) return null;
    const [status, code] = THEIR_ERRORS[problem.code] ?? [
      problem.status === 401 ? 403 : problem.status,
      problem.code,
    ];
    return { status, body: { message: problem.detail, code } };
  },
};

// Its clients send parameters of their own.
const family = {
  scope: 'self',
  own: true,
  about: aboutWhatIsVisible,
  query: z.object({}),
  refusals,
} as const;
const time = z.iso.datetime({ offset: true });

const request = z.object({
  code: z.string(),
  master_user_id: z.int(),
  status: z.enum(SEAT_STATUSES),
  subscription_type_code: z.string(),
  slave_user_id: z.int().nullable(),
  created_at: time,
  updated_at: time,
  opened_at: time.nullable(),
  accepted_at: time.nullable(),
  canceled_at: time.nullable(),
  expires_at: time.nullable(),
});

export const familyRoutes: Route[] = [
  readRoute(
    {
      ...family,
      method: 'get',
      path: '/api/v1/family/list',
      secrets: ['code'],
      summary: "Every seat of the caller's terms",
      result: z.object({ codes: z.array(request) }),
    },
    async (reading, { caller }) => {
      const holder = await findMember(reading, caller.memberId ?? '');
      const seats = await allRows((page) => listSeats(reading, { holder: holder.id }, page));
      const local = clockOf(reading);
      return {
        codes: seats.map((seat) => {
          const expiry = expiryOf(seat, seat.term);
          return {
            code: seat.code,
            master_user_id: holder.number,
            status: seat.status,
            subscription_type_code: seat.planCode,
            slave_user_id: seat.member?.number ?? null,
            created_at: local(seat.createdAt),
            updated_at: local(seat.updatedAt),
            opened_at: seat.openedAt && local(seat.openedAt),
            accepted_at: seat.acceptedAt && local(seat.acceptedAt),
            canceled_at: seat.canceledAt && local(seat.canceledAt),
            expires_at: expiry && local(expiry),
          };
        }),
      };
    },
  ),

  writeRoute(
    {
      ...family,
      method: 'post',
      path: '/api/v1/family/activate',
      summary: 'Take a seat with its code',
      body: z.object({ code: line(200) }),
      takesCode: true,
      status: 201,
      result: z.object({
        code: z.string(),
        subscription: z.object({
          start_at: time,
          end_at: time.nullable(),
          code: z.string(),
          access: z.array(z.string()),
        }),
      }),
      // The caller sent the code, so it need not be kept for a retry.
      complete: (answer, { body }) => ({ ...answer, code: body.code }),
    },
    async (change, { body, caller }) => {
      const seat = await claimSeat(change, { code: body.code, member: caller.memberId ?? '' });
      const { startsAt, endsAt } = datesOfSeat(seat, seat.term);
      const local = clockOf(change);
      const access = groupRulesOf(change.config)
        .grantsOf(seat.planCode)
        .map(({ group }) => group);
      return {
        code: '',
        subscription: {
          start_at: local(startsAt),
          end_at: endsAt && local(endsAt),
          code: seat.planCode,
          access,
        },
      };
    },
  ),
];

/** Thousands of seats share a few instants, and each is worked out once. */
function clockOf({ config }: Reading): (instant: Date) => string {
  const known = new Map<number, string>();
  return (instant) => {
    const text =
      known.get(instant.getTime()) ?? instantWithOffset(instant, config.organisation.timeZone);
    known.set(instant.getTime(), text);
    return text;
  };
}
