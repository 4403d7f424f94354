import { Refusal } from '../../domain/refusal.js';
import { audit, changesOf } from '../audit/audit.js';
import type { Change } from '../ledger.js';
import { openMembership } from '../memberships/membership.js';
import { moveTerms } from '../memberships/move-terms.js';
import { touchTermsOfRecipient } from '../terms/touch-terms.js';
import { findMember, lockMember, type Member } from './find-member.js';
import { moveWhatWasGiven } from './what-they-were-given.js';

export interface Merge {
  survivor: string;
  duplicate: string;
  note?: string;
}

/** Two records of one person become one. The survivor's details win, and its blanks are filled. */
export async function mergeMembers(change: Change, merge: Merge): Promise<Member> {
  const { db } = change;
  const [survivor, duplicate] = await lockBoth(change, merge);
  const [from, to] = [duplicate.id, survivor.id];

  const { email, name, mailStop } = survivor;
  const details = { email: email ?? duplicate.email, name: name ?? duplicate.name };
  const keepsStop = !email || duplicate.mailStop !== 'bounced';
  await db.member.update({
    where: { id: from },
    data: { email: null, name: null, credit: 0, mergedIntoId: to },
  });
  await db.member.updateMany({ where: { mergedIntoId: from }, data: { mergedIntoId: to } });
  const merged = await db.member.update({
    where: { id: to },
    data: {
      ...details,
      mailStop: mailStop ?? (keepsStop ? duplicate.mailStop : null),
      credit: { increment: duplicate.credit },
    },
  });

  await db.payment.updateMany({ where: { memberId: from }, data: { memberId: to } });
  await db.payment.updateMany({ where: { payerId: from }, data: { payerId: to } });
  await db.stripeSubscription.updateMany({ where: { payerId: from }, data: { payerId: to } });
  await db.stripeCustomer.updateMany({ where: { memberId: from }, data: { memberId: to } });
  await moveMessages(change, from, to);
  await moveManaging(change, from, to);
  await moveMemberships(change, from, to);
  await moveWhatWasGiven(change, from, to);
  await touchTermsOfRecipient(change, to);

  await audit(change, {
    action: 'member.merged',
    reason: 'Two records were one person',
    note: merge.note,
    memberId: to,
    changes: {
      member: { from, to },
      ...changesOf({ credit: Number(survivor.credit) }, { credit: Number(merged.credit) }),
    },
    personal: {
      duplicate: { from: { email: duplicate.email, name: duplicate.name }, to: details },
    },
  });
  return merged;
}

async function lockBoth(change: Change, merge: Merge): Promise<[Member, Member]> {
  const ids = [
    (await findMember(change, merge.survivor)).id,
    (await findMember(change, merge.duplicate)).id,
  ] as const;
  // In one order, or two merges of the same pair would wait for each other.
  for (const id of ids.toSorted()) await lockMember(change, id);
  const [survivor, duplicate] = [
    await lockMember(change, ids[0]),
    await lockMember(change, ids[1]),
  ];
  if (survivor.id === duplicate.id)
    throw Refusal.field('same_member', 'duplicate', 'is this same member');
  if (survivor.erasedAt || duplicate.erasedAt) {
    throw new Refusal('conflict', 'member_erased', 'An erased member cannot be merged.');
  }
  return [survivor, duplicate];
}

/** What one record was sent, the other must not be sent again. */
async function moveMessages({ db }: Change, from: string, to: string): Promise<void> {
  const twins = async (loser: string, winner: string): Promise<void> => {
    await db.$executeRaw`
      DELETE FROM message lost USING message kept
      WHERE lost.recipient_id = ${loser}::uuid AND kept.recipient_id = ${winner}::uuid
        AND (lost.term_id, lost.key, lost.round) = (kept.term_id, kept.key, kept.round)
        AND lost.finished_at IS NULL AND lost.in_doubt_since IS NULL`;
  };
  await twins(from, to);
  await twins(to, from);
  await db.$executeRaw`
    UPDATE message m SET recipient_id = ${to}::uuid
    WHERE recipient_id = ${from}::uuid AND NOT EXISTS (
      SELECT FROM message twin
      WHERE twin.recipient_id = ${to}::uuid AND (twin.term_id, twin.key, twin.round) = (m.term_id, m.key, m.round))`;
}

async function moveManaging({ db }: Change, from: string, to: string): Promise<void> {
  const managing = await db.manager.findMany({ where: { memberId: from } });
  await db.manager.createMany({
    data: managing.map((each) => ({ ...each, memberId: to })),
    skipDuplicates: true,
  });
  await db.manager.deleteMany({ where: { memberId: from } });
  await db.manager.deleteMany({
    where: { memberId: to, membership: { memberId: { in: [from, to] } } },
  });
}

async function moveMemberships(
  change: Change,
  duplicateId: string,
  survivorId: string,
): Promise<void> {
  for (const key of await change.db.membership.findMany({ where: { memberId: duplicateId } })) {
    const from = await openMembership(change, key);
    const to = await openMembership(change, { ...key, memberId: survivorId });
    const cause = { action: 'term.moved', reason: 'Two records of the holder were merged' };
    await moveTerms(change, { terms: from.terms, from, to }, cause);
  }
}
