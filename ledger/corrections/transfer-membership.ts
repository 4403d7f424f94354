import { Refusal } from '../../domain/refusal.js';
import { moveBetween } from '../../domain/terms/move.js';
import { withPins } from '../../domain/terms/pins.js';
import { followGroups } from '../groups/record-groups.js';
import { findMembershipSummary, type MembershipSummary } from '../memberships/list-memberships.js';
import { audit } from '../records/audit.js';
import type { Change } from '../records/ledger.js';
import { addCredit } from '../records/member-credit.js';
import { lockMember, notErased } from '../records/member.js';
import {
  findMembership,
  openMembership,
  readMembership,
  type Membership,
} from '../records/membership.js';
import { saveMove } from '../records/move-terms.js';
import { saveTerms, type Cause } from '../records/save-terms.js';
import type { StoredTerm } from '../records/term.js';
import { reopenTerms, termsEndedBy } from './leave.js';

/** Passes a membership to another holder, with its terms, their payments and their seats. No date moves. */
export async function transferMembership(
  outer: Change,
  id: string,
  request: { member: string; reason?: string },
): Promise<MembershipSummary> {
  const change = { ...outer, quiet: true };
  const { db } = change;
  const former = await lockMember(change, (await findMembershipSummary(change, id)).memberId);
  const heir = notErased(await lockMember(change, request.member));
  const from = await readMembership(change, (await findMembershipSummary(change, id)).id);
  if (from.memberId !== former.id) return transferMembership(outer, id, request);
  if (heir.id === former.id) return findMembershipSummary(change, id);
  if (heir.left && heir.left !== 'resigned')
    throw Refusal.field('member_left', 'member', `has left: ${heir.left}`);

  const cause = {
    action: 'term.moved',
    reason: 'The membership passed to another holder',
    note: request.reason,
  };
  const terms = from.terms.filter(({ pins }) => !pins.notFrom?.includes(heir.id));
  const toId = await passTerms(change, { from, terms, heirId: heir.id }, cause);
  const termIds = terms.map((term) => term.id);
  await db.manager.deleteMany({ where: { membershipId: toId, memberId: heir.id } });
  await db.payment.updateMany({ where: { termId: { in: termIds } }, data: { memberId: heir.id } });

  // Credit that these terms gave goes along, or a later refund could not take it back.
  const { _sum: given } = await db.planChange.aggregate({
    where: { termId: { in: termIds } },
    _sum: { credited: true },
  });
  const { _sum: spent } = await db.payment.aggregate({
    where: { termId: { in: termIds }, status: { not: 'void' }, reversedAt: null },
    _sum: { creditUsed: true },
  });
  const credit = Math.max(
    Math.min(Number(given.credited) - Number(spent.creditUsed), Number(former.credit)),
    0,
  );
  await addCredit(change, -credit, { reason: cause.reason, memberId: former.id });
  await addCredit(change, credit, { reason: cause.reason, memberId: heir.id });

  const changes = { holder: { from: former.id, to: heir.id } };
  for (const { id: memberId } of [former, heir])
    await audit(change, {
      action: 'membership.transferred',
      reason: cause.reason,
      note: cause.note,
      memberId,
      changes,
    });
  // What ended because its holder left runs on for the new one, but not on the old one's card.
  await reopenTerms(change, heir.id, termsEndedBy(former), { billing: false });
  await followGroups(change, [former.id]);
  return findMembershipSummary(change, toId);
}

/** Gives the id of the membership that then has the terms: the same, unless the heir had one on the track. */
async function passTerms(
  change: Change,
  { from, terms, heirId }: { from: Membership; terms: StoredTerm[]; heirId: string },
  cause: Cause,
): Promise<string> {
  const key = { ...from, memberId: heirId };
  if (terms.length === from.terms.length && !(await findMembership(change, key))) {
    await change.db.manager.deleteMany({ where: { membershipId: from.id, memberId: heirId } });
    await change.db.membership.update({ where: { id: from.id }, data: { memberId: heirId } });
    await saveTerms(change, await readMembership(change, from.id), terms, cause);
    return from.id;
  }
  const to = await openMembership(change, key);
  const own = to.terms.map((term) =>
    withPins(term, { notFrom: [...(term.pins.notFrom ?? []), from.memberId] }),
  );
  const left = from.terms.map((term) => {
    const notFrom = term.pins.notFrom?.filter((id) => id !== heirId);
    return withPins(term, { notFrom: notFrom?.length ? notFrom : undefined });
  });
  const isReturn = terms.length < from.terms.length;
  const moved = moveBetween(
    { from: left, to: isReturn ? to.terms : own },
    terms.map(({ id }) => id),
  );
  await saveMove(change, { from, to }, moved, cause);
  return to.id;
}
