import { orRefusal } from '../../domain/refusal.js';
import { hasRunOut } from '../../domain/seats/seat.js';
import { isStopped } from '../../domain/terms/term.js';
import { Prisma } from '../../prisma/database.js';
import { revokeTokens } from '../callers/tokens.js';
import { assignGroup, endAssignment } from '../groups/assignments.js';
import { setLeft } from '../members/set-left.js';
import { asJson, type Change } from '../records/ledger.js';
import { lockMember, notErased, type LeavingReason, type Member } from '../records/member.js';
import { findTerm, toTerm } from '../records/term.js';
import { seatMember } from '../seats/claim-seat.js';
import { releaseSeat } from '../seats/release-seat.js';
import { setAutoRenewal } from '../subscriptions/auto-renewal.js';
import { requestOfStripe } from '../subscriptions/request-of-stripe.js';
import { unpaidFirstInvoices } from '../subscriptions/stop-failing.js';
import { cancelTerm } from '../terms/cancel-term.js';
import { restoreTerm } from '../terms/restore-term.js';

export interface Leaving {
  reason: LeavingReason;
  /** By default a resignation keeps the paid time, and so does a family that a death leaves behind. */
  endAccess?: boolean;
  note?: string;
}

/** What leaving ended. */
interface Ended {
  /** Each with whether it had been cancelled at its end already. */
  terms: { id: string; atEnd: boolean }[];
  /** Terms whose auto-renewal was stopped although they were not cancelled. */
  renewals: string[];
  seats: { termId: string; planCode: string }[];
  groups: string[];
}

/** Stops billing and mail. Recording it again replaces what was recorded before. */
export async function leave(outer: Change, name: string, request: Leaving): Promise<Member> {
  const change = { ...outer, quiet: true };
  const { db, now } = change;
  const { reason, note } = request;
  const member = await undoLeaving(change, name, { reason: 'How they left was corrected' });
  const { id: memberId } = member;
  const endsAccess = request.endAccess ?? reason !== 'resigned';
  const ended: Ended = { terms: [], renewals: [], seats: [], groups: [] };
  await setLeft(
    change,
    member,
    { reason, at: now.toISOString() },
    { reason: 'Recorded by staff', note },
  );

  for (const term of (
    await db.term.findMany({ where: { memberId }, orderBy: { startsAt: 'asc' } })
  ).map(toTerm)) {
    // A term that a renewal took over early would give access again once that is cancelled.
    const isOver = hasRunOut(term, now) && !!term.endsAt && term.endsAt <= now;
    if (isStopped(term) || isOver) continue;
    const others = { termId: term.id, status: 'accepted', memberId: { not: memberId } };
    const leavesFamily =
      reason === 'deceased' &&
      request.endAccess === undefined &&
      (await db.seat.count({ where: others })) > 0;
    const when = endsAccess && !leavesFamily ? 'now' : 'at-end';
    if (when === 'at-end' && (!term.endsAt || term.cancellation)) continue;
    await cancelTerm(change, term.id, { when, reason: `The member left: ${reason}` });
    ended.terms.push({ id: term.id, atEnd: term.cancellation === 'at-end' });
  }

  // Nobody goes on paying for others after their death.
  const billed = { subscription: { terms: { some: { memberId } } } };
  const paying =
    reason === 'deceased' ? [billed, { subscription: { payerId: memberId } }] : [billed];
  for (const { id } of await db.term.findMany({ where: { autoRenews: true, OR: paying } })) {
    await setAutoRenewal(change, id, false);
    ended.renewals.push(id);
  }
  for (const { stripeSubscriptionId: id } of await unpaidFirstInvoices(change, memberId))
    if (id)
      await requestOfStripe(change, id, 'stop', { term: { memberId }, reason: 'The member left' });
  if (endsAccess) await endWhatWasGiven(change, memberId, ended);
  return db.member.update({ where: { id: memberId }, data: { leftEnded: asJson(ended) } });
}

async function endWhatWasGiven(change: Change, memberId: string, ended: Ended): Promise<void> {
  const { db, now } = change;
  const running = {
    OR: [
      { endsAt: { gt: now } },
      { endsAt: null, term: { OR: [{ accessEndsAt: null }, { accessEndsAt: { gt: now } }] } },
    ],
  };
  const where = { memberId, status: 'accepted', term: { memberId: { not: memberId } }, ...running };
  for (const { id, termId, planCode } of await db.seat.findMany({
    where,
    orderBy: { number: 'asc' },
  })) {
    await releaseSeat(change, id, 'The member left');
    ended.seats.push({ termId, planCode });
  }
  for (const { id, kind, groupCode } of await db.assignment.findMany({
    where: { memberId, endedAt: null },
  })) {
    await endAssignment(change, id, 'The member left');
    if (kind === 'assignment') ended.groups.push(groupCode);
  }
  await revokeTokens(change, { memberId });
}

/** Gives back what leaving ended, as far as it is still there: a seat may have gone to someone else. */
export async function undoLeaving(
  outer: Change,
  name: string,
  request: { reason?: string },
): Promise<Member> {
  const change = { ...outer, quiet: true };
  const member = notErased(await lockMember(change, name));
  if (!member.left) return member;
  const {
    terms = [],
    renewals = [],
    seats = [],
    groups = [],
  } = (member.leftEnded ?? {}) as Partial<Ended>;
  await setLeft(change, member, null, { reason: 'Their leaving was undone', note: request.reason });

  await reopenTerms(change, member.id, terms);
  for (const id of renewals) await orRefusal(setAutoRenewal(change, id, true));
  for (const seat of seats) {
    const free = await change.db.seat.findFirst({
      where: { ...seat, status: 'created', invitedId: null },
    });
    if (free) await orRefusal(seatMember(change, free.id, member.id, 'Their leaving was undone'));
  }
  for (const group of groups) await orRefusal(assignGroup(change, { member: member.id, group }));
  return change.db.member.update({ where: { id: member.id }, data: { leftEnded: Prisma.DbNull } });
}

/** The terms that a member's leaving cancelled. */
export function termsEndedBy({ left, leftEnded }: Member): Ended['terms'] {
  return (left && (leftEnded as Ended | null)?.terms) || [];
}

export async function reopenTerms(
  change: Change,
  holderId: string,
  terms: Ended['terms'],
  { billing = true } = {},
): Promise<void> {
  for (const { id, atEnd } of terms) {
    const { memberId, pins, cancellation } = await findTerm(change, id);
    // It has since been refunded, voided, restored or passed on.
    if (memberId !== holderId || !pins.keepsPlaceFor || cancellation === 'void') continue;
    await restoreTerm(change, id, { keepsBillingOff: atEnd || !billing });
    if (atEnd) await cancelTerm(change, id, { when: 'at-end' });
  }
}
