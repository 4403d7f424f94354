// Routes that take a seat's code. It travels in the body, where no log keeps it.
import { z } from 'zod';
import { line } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import { claimSeat, openSeat } from '../../ledger/seats/claim-seat.js';
import { aboutWhatIsVisible } from '../http/about.js';
import { memberName } from '../http/inputs.js';
import { writeRoute, type Route } from '../http/route.js';
import { seatSchema, seatView } from '../http/views/seat.js';

const byCode = { method: 'post', scope: 'seats:write', own: true, takesCode: true } as const;
const code = line(200);
const offer = seatSchema.pick({
  plan: true,
  method: true,
  days: true,
  status: true,
  startsAt: true,
  endsAt: true,
  expiresAt: true,
});

export const seatCodeRoutes: Route[] = [
  writeRoute(
    {
      ...byCode,
      path: '/api/v1/seats/open',
      summary: 'See what a code offers, and note that it was opened',
      body: z.strictObject({ code }),
      about: aboutWhatIsVisible,
      result: offer,
    },
    async (change, { body }) => offer.parse(seatView(await openSeat(change, body.code))),
  ),

  writeRoute(
    {
      ...byCode,
      path: '/api/v1/seats/claim',
      summary: 'Take a seat with its code',
      body: z.strictObject({
        code,
        member: memberName.optional().meta({ description: "By default, the token's own member" }),
      }),
      about: ({ body }) => ({ holder: body.member }),
      status: 201,
      result: seatSchema,
    },
    async (change, { body, caller }) => {
      const member = body.member ?? caller.memberId;
      if (!member)
        throw Refusal.malformed('invalid_request', [{ field: 'member', message: 'is required' }]);
      return seatView(await claimSeat(change, { code: body.code, member }));
    },
  ),
];
