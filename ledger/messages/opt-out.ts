import { randomBytes } from 'node:crypto';
import { Refusal } from '../../domain/refusal.js';
import type { Change, Reading } from '../records/ledger.js';
import { findMember, type Member } from '../records/member.js';
import { updateMember } from '../members/update-member.js';

export async function optOutTokenOf({ db }: Change, member: Member): Promise<string> {
  if (member.optOutToken) return member.optOutToken;
  const optOutToken = randomBytes(18).toString('base64url');
  await db.member.updateMany({
    where: { id: member.id, optOutToken: null },
    data: { optOutToken },
  });
  return (
    (await db.member.findUniqueOrThrow({ where: { id: member.id } })).optOutToken ?? optOutToken
  );
}

export async function memberOfOptOutToken(reading: Reading, optOutToken: string): Promise<Member> {
  const member = await reading.db.member.findUnique({ where: { optOutToken } });
  if (!member)
    throw new Refusal(
      'missing',
      'link_not_found',
      'This link is not one of ours, or is no longer in use.',
    );
  return findMember(reading, member.id);
}

export async function optOut(change: Change, token: string): Promise<void> {
  const { id } = await memberOfOptOutToken(change, token);
  await updateMember(
    { ...change, actor: `member:${id}` },
    id,
    { mailStop: 'opted-out' },
    'Opted out by the link in a reminder',
  );
}
