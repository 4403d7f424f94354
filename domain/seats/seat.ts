import {
  addToInstant,
  daysDuration,
  earliest,
  sameInstant,
  startOfItsDay,
  type Duration,
} from '../calendar.js';
import { Refusal } from '../refusal.js';
import { isStopped, type Term } from '../terms/term.js';

export const SEAT_STATUSES = ['created', 'accepted', 'canceled'] as const;
export type SeatStatus = (typeof SEAT_STATUSES)[number];

export interface Seat {
  status: SeatStatus;
  method: 'copy' | 'fixed_days';
  days: number | null;
  acceptedAt: Date | null;
  codeExpiresAt: Date | null;
  /** For a `fixed_days` seat that has been taken. */
  endsAt: Date | null;
}

export interface SeatClaim {
  isHolder: boolean;
  /** The claimant already has a seat of this kind on this term. */
  hasOne: boolean;
  now: Date;
}

export function hasRunOut({ accessEndsAt }: Term, now: Date): boolean {
  return accessEndsAt !== null && accessEndsAt <= now;
}

/** Why a seat cannot be taken. The order is part of the family API. */
export function refusalOf(
  seat: Seat,
  term: Term,
  { isHolder, hasOne, now }: SeatClaim,
): Refusal | null {
  if (hasOne)
    return new Refusal(
      'against-rules',
      'seat_one_per_member',
      'This member already has such a seat on this term.',
    );
  if (isHolder && seat.method === 'fixed_days')
    return new Refusal(
      'against-rules',
      'seat_not_for_holder',
      'This seat is for someone other than the holder.',
    );
  if (hasRunOut(term, now) || (seat.codeExpiresAt && seat.codeExpiresAt <= now))
    return new Refusal(
      'against-rules',
      'seat_expired',
      'This seat, or the term that it is on, has run out.',
    );
  if (seat.status === 'created') return null;
  const fate = seat.status === 'accepted' ? 'taken' : 'cancelled';
  return new Refusal('conflict', 'seat_not_free', `This seat has been ${fate}.`);
}

/** Days count from local midnight, as a term's do. */
export function endOfOwnDays(days: number, activatedAt: Date, zone: string): Date {
  return addToInstant(startOfItsDay(activatedAt, zone), daysDuration(days), zone);
}

export function datesOfSeat(seat: Seat, term: Term): { startsAt: Date; endsAt: Date | null } {
  return seat.endsAt && seat.acceptedAt
    ? { startsAt: startOfItsDay(seat.acceptedAt, term.timeZone), endsAt: seat.endsAt }
    : { startsAt: term.startsAt, endsAt: term.endsAt };
}

/** For a free seat, when its code stops working; for one that was taken, when its access ends. */
export function expiryOf(seat: Seat, term: Term): Date | null {
  if (seat.endsAt) return earliest(seat.endsAt, isStopped(term) ? term.stopsAt : null);
  return earliest(term.accessEndsAt, seat.acceptedAt ? null : seat.codeExpiresAt);
}

/** The term whose seats carry over to `term`: the one before it, if the gap is small enough. */
export function seatsComeFrom<T extends Term>(term: T, terms: T[], gap: Duration): T | undefined {
  const before = terms.slice(0, terms.indexOf(term)).findLast((each) => !isStopped(each));
  if (!before?.endsAt || term.startsAt < before.startsAt) return undefined;
  // Stripe cannot backdate, so a subscription begun in grace starts late where a payment would not.
  const inGrace = term.origin === 'billed' && term.renewal === 'continuous' && before.handoverAt;
  return inGrace || term.startsAt <= addToInstant(before.endsAt, gap, before.timeZone)
    ? before
    : undefined;
}

/** That one first. Where terms overlap, also any other that `term` continues or takes the place of. */
export function allSeatsComeFrom<T extends Term>(term: T, terms: T[], gap: Duration): T[] {
  const first = seatsComeFrom(term, terms, gap);
  const isContinued = (other: T): boolean =>
    sameInstant(other.endsAt, term.startsAt) || term.replaces.includes(other.id);
  const others = terms.filter(
    (other) => other !== first && !isStopped(other) && isContinued(other),
  );
  return first ? [first, ...others] : others;
}
