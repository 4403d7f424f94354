import { Refusal } from '../../domain/refusal.js';
import { leaveAddress } from '../callers/leave-address.js';
import { personalFactsOf } from '../members/create-member.js';
import type { Declaration } from '../personal-data/declaration.js';
import { PERSONAL_DATA } from '../personal-data/index.js';
import { audit, changesOf } from '../records/audit.js';
import type { Change } from '../records/ledger.js';
import { findMember, lockMember, type Member } from '../records/member.js';
import { rescheduleTermsOfRecipient } from '../records/reschedule-terms.js';

export interface Merge {
  survivor: string;
  duplicate: string;
  note?: string;
}

/** Two records of one person become one. */
export async function mergeMembers(change: Change, request: Merge): Promise<Member> {
  const [survivor, duplicate] = await lockBoth(change, request);
  const [from, to] = [duplicate.id, survivor.id];
  // A survivor with no email takes the duplicate's.
  if (survivor.email) await leaveAddress(change, duplicate);

  for (const { merge } of Object.values<Declaration>(PERSONAL_DATA))
    if (typeof merge !== 'string') await merge(change, { from, to });

  const merged = await findMember(change, to);
  // Values that the survivor's have won over are then on record nowhere else.
  const details = (member: Member): object =>
    Object.fromEntries(
      Object.entries(personalFactsOf(member)).filter(
        ([key, value]) => value !== null || key === 'email' || key === 'name',
      ),
    );
  await rescheduleTermsOfRecipient(change, to);
  await audit(change, {
    action: 'member.merged',
    reason: 'Two records were one person',
    note: request.note,
    memberId: to,
    changes: {
      member: { from, to },
      ...changesOf({ credit: Number(survivor.credit) }, { credit: Number(merged.credit) }),
    },
    personal: {
      duplicate: { from: details(duplicate), to: { email: merged.email, name: merged.name } },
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
