import { startOfItsDay } from '../../domain/calendar.js';
import { audit, changesOf, type NewAuditEntry } from '../records/audit.js';
import { markBooks } from '../records/books-mark.js';
import type { Change } from '../records/ledger.js';
import type { LeavingReason, Member } from '../records/member.js';
import { openTerm } from '../records/membership.js';
import { syncMessages } from '../records/planned-messages.js';
import { OPEN_TERM, rescheduleTermsOfRecipient } from '../records/reschedule-terms.js';

export type Left = { reason: LeavingReason; at: string } | null;

export function leftOf({ left, leftAt }: Member): Left {
  return left && leftAt ? { reason: left as LeavingReason, at: leftAt.toISOString() } : null;
}

/** Marks a locked member as having left, or as back. Their mail follows; their terms are the caller's to see to. */
export async function setLeft(
  change: Change,
  before: Member,
  left: Left,
  why: Pick<NewAuditEntry, 'reason' | 'note'>,
): Promise<Member> {
  const after = await change.db.member.update({
    where: { id: before.id },
    data: { left: left?.reason ?? null, leftAt: left?.at ?? null },
  });
  const changes = changesOf({ left: before.left }, { left: after.left });
  if (!changes.left) return after;
  await audit(change, {
    ...why,
    action: left ? 'member.left' : 'member.returned',
    memberId: after.id,
    changes,
  });
  await rescheduleTermsOfRecipient(change, after.id);
  // Their workflows would do this, but a preview cannot wait for them.
  const theirs = { OR: [{ memberId: after.id }, { managers: { some: { memberId: after.id } } }] };
  for (const { id } of await change.db.term.findMany({
    where: { membership: theirs, ...OPEN_TERM },
  })) {
    const { membership, term } = await openTerm(change, id);
    await syncMessages(change, term, membership.recipients);
  }
  if (!left)
    await change.db.payment.updateMany({
      where: { memberId: after.id, flag: 'member_left' },
      data: { flag: null },
    });
  await markBooks(change, after.id);
  return after;
}

/** Someone who resigned is back when they buy a term. Gives how they had left, if they now are. */
export async function rejoin(change: Change, member: Member, paidAt: Date): Promise<Left> {
  const { timeZone } = change.config.organisation;
  if (
    member.left !== 'resigned' ||
    !member.leftAt ||
    paidAt < startOfItsDay(member.leftAt, timeZone)
  )
    return null;
  await setLeft(change, member, null, { reason: 'They paid for a new term' });
  return leftOf(member);
}
