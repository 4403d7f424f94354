// What staff should know before a payment that they typed is kept.
import { earliest, latest } from '../../domain/calendar.js';
import { planNamed } from '../../domain/config/config.js';
import { trackOf } from '../../domain/config/plan.js';
import type { Flag } from '../../domain/payments/flags.js';
import { isStopped } from '../../domain/terms/term.js';
import type { Reading } from '../records/ledger.js';
import { asEnteredOf, stands, type Payment } from '../records/payment.js';
import { toTerm, type StoredTerm } from '../records/term.js';
import { visiblePayments, visibleTerms } from '../records/visible.js';
import type { PaymentWithTerm } from './list-payments.js';

export type Warning =
  | { kind: 'odd-amount'; amount: number; due: number }
  | { kind: 'double-entry'; payment: Payment }
  | { kind: 'over' | 'overlap' | 'other-track' | 'other-chapter'; term: StoredTerm }
  | { kind: 'flag'; flag: Flag };

const MONTH_MS = 31 * 86_400_000;

/** `payment` has been recorded in a transaction that can still be rolled back. */
export async function warningsAbout(
  reading: Reading,
  payment: PaymentWithTerm,
): Promise<Warning[]> {
  const { term, flag } = payment;
  const warnings: Warning[] = [];
  const { price } = asEnteredOf(payment);
  const amount = Number(payment.amount);
  const due = price === undefined ? amount : price - Number(payment.creditUsed);
  if (amount !== due) warnings.push({ kind: 'odd-amount', amount, due });

  if (
    term?.endsAt &&
    term.endsAt <= reading.now &&
    reading.now.getTime() - payment.paidAt.getTime() > MONTH_MS
  )
    warnings.push({ kind: 'over', term });

  const twin = await twinOf(reading, payment);
  if (twin) warnings.push({ kind: 'double-entry', payment: twin });
  if (flag === 'member_left' || flag === 'subscription_running')
    warnings.push({ kind: 'flag', flag });
  return term ? [...warnings, ...(await overlapsOf(reading, term))] : warnings;
}

/** A payment for the same plan or amount, too close in time for this one to be the next. */
async function twinOf(reading: Reading, payment: PaymentWithTerm): Promise<Payment | undefined> {
  const { id, memberId, planCode, amount, paidAt, term } = payment;
  const length = term?.endsAt ? +term.endsAt - +term.startsAt : Infinity;
  const near = Math.min(MONTH_MS, length / 2);
  const others = await reading.db.payment.findMany({
    where: {
      ...{ id: { not: id }, memberId, AND: visiblePayments(reading) },
      paidAt: { gt: new Date(+paidAt - near), lt: new Date(+paidAt + near) },
      OR: [{ planCode }, { amount }],
    },
    orderBy: { number: 'desc' },
  });
  return others.find(stands);
}

/** The member's paid time that a new term would run beside, and not after. */
export async function overlapsOf(reading: Reading, term: StoredTerm): Promise<Warning[]> {
  const { db, config, now } = reading;
  const { id, memberId } = term;
  const rows = await db.term.findMany({
    where: { memberId, id: { not: id }, AND: visibleTerms(reading) },
    orderBy: { startsAt: 'asc' },
  });
  const held = rows.map(toTerm).filter((other) => !isStopped(other));
  const trackOfTerm = ({ planCode }: StoredTerm): string => trackOf(planNamed(config, planCode));
  const kindOf = (other: StoredTerm): 'overlap' | 'other-track' | 'other-chapter' => {
    if (trackOfTerm(other) !== trackOfTerm(term)) return 'other-track';
    return other.chapterCode === term.chapterCode ? 'overlap' : 'other-chapter';
  };
  // Someone who has both a membership and a locker is not asked about it at every renewal.
  const isRenewal = held.some((other) => kindOf(other) === 'overlap');

  return (
    held
      .map((other) => ({ kind: kindOf(other), term: other }))
      .filter(({ kind, term: other }) => {
        if (kind !== 'overlap' && isRenewal) return false;
        // A renewal in grace that goes to another chapter overlaps no paid day, and is as wrong.
        const paidEnd = kind === 'other-chapter' ? other.cutoffAt : other.endsAt;
        const handedOver = other.handoverAt && other.handoverAt < term.startsAt;
        const end = earliest(paidEnd, term.endsAt, handedOver ? other.handoverAt : null);
        return !end || end > latest(latest(other.startsAt, term.startsAt), now);
      })
      // One warning for a membership, however many of its terms are in the way.
      .filter(
        (each, _, all) =>
          each === all.find(({ term }) => term.membershipId === each.term.membershipId),
      )
  );
}
