import { z } from 'zod';
import { datesOfSeat, expiryOf, SEAT_STATUSES } from '../../../domain/seats/seat.js';
import type { Reading } from '../../../ledger/records/ledger.js';
import { termsWithOpenCodes } from '../../../ledger/seats/list-seats.js';
import { activationLink } from '../../../ledger/records/seat-letters.js';
import type { StoredSeat } from '../../../ledger/records/seat.js';
import { instantView, iso } from './list.js';

const person = z
  .object({ id: z.uuid(), name: z.string().nullable(), email: z.string().nullable() })
  .nullable();
const secret = z
  .string()
  .nullable()
  .meta({ description: 'Only for a free seat, and a caller who may hand it out' });

export const SEAT_SECRETS = ['code', 'link'] as const;

export const seatSchema = z
  .object({
    id: z.uuid(),
    term: z.uuid(),
    holder: z.uuid(),
    plan: z.string(),
    method: z.enum(['copy', 'fixed_days']),
    days: z.int().nullable(),
    paid: z.boolean(),
    status: z.enum(SEAT_STATUSES),
    code: secret,
    link: secret,
    member: person,
    invited: person,
    startsAt: instantView.nullable().meta({ description: 'Null until a fixed_days seat is taken' }),
    endsAt: instantView.nullable(),
    createdAt: instantView,
    openedAt: instantView.nullable(),
    acceptedAt: instantView.nullable(),
    canceledAt: instantView.nullable(),
    expiresAt: instantView
      .nullable()
      .meta({ description: "When a free seat's code, or a taken seat's access, runs out" }),
  })
  .meta({ id: 'Seat' });

export type SeatView = z.input<typeof seatSchema>;

/** With `publicUrl`, the view is for someone who hands the seat out. */
export function seatView(seat: StoredSeat, publicUrl?: string): SeatView {
  const { id, term, method, days, paid, status, member, invited } = seat;
  const dates = method === 'copy' || seat.acceptedAt ? datesOfSeat(seat, term) : null;
  const open = publicUrl && status === 'created';
  return {
    id,
    term: term.id,
    holder: term.memberId,
    plan: seat.planCode,
    method,
    days,
    paid,
    status,
    code: open ? seat.code : null,
    link: open ? activationLink(publicUrl, seat.code) : null,
    member: member && { id: member.id, name: member.name, email: member.email },
    // No name, or inviting an address would tell a holder whose it is.
    invited:
      invited && status === 'created' ? { id: invited.id, name: null, email: invited.email } : null,
    startsAt: iso(dates?.startsAt ?? null),
    endsAt: iso(dates?.endsAt ?? null),
    createdAt: seat.createdAt.toISOString(),
    openedAt: iso(seat.openedAt),
    acceptedAt: iso(seat.acceptedAt),
    canceledAt: iso(seat.canceledAt),
    expiresAt: iso(expiryOf(seat, term)),
  };
}

export async function seatViews(
  reading: Reading,
  seats: StoredSeat[],
  publicUrl: string,
): Promise<SeatView[]> {
  const open = await termsWithOpenCodes(reading, seats);
  return seats.map((seat) => seatView(seat, open.has(seat.termId) ? publicUrl : undefined));
}
