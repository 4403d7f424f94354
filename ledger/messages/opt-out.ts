import { randomBytes } from 'node:crypto';
import { Refusal } from '../../domain/refusal.js';
import { updateMember } from '../members/update-member.js';
import type { Change, Reading } from '../records/ledger.js';
import { findMember, type Member } from '../records/member.js';

/** By member. One who has none is given one. */
export async function optOutTokensOf(
  { db }: Change,
  members: Member[],
): Promise<Map<string, string>> {
  const tokens = new Map(members.map(({ id, optOutToken }) => [id, optOutToken ?? '']));
  const lacking = members.filter(({ optOutToken }) => !optOutToken).map(({ id }) => id);
  if (lacking.length === 0) return tokens;
  const made = lacking.map(() => randomBytes(18).toString('base64url'));
  const rows = await db.$queryRaw<{ id: string; token: string }[]>`
    UPDATE member SET opt_out_token = coalesce(opt_out_token, made.token)
    FROM unnest(${lacking}::uuid[], ${made}::text[]) AS made(id, token) WHERE member.id = made.id
    RETURNING member.id, opt_out_token AS token`;
  for (const { id, token } of rows) tokens.set(id, token);
  return tokens;
}

export async function optOutTokenOf(change: Change, member: Member): Promise<string | undefined> {
  return (await optOutTokensOf(change, [member])).get(member.id);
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

export async function optOut(
  change: Change,
  token: string,
  of: 'reminders' | 'announcements' = 'reminders',
): Promise<void> {
  const { id } = await memberOfOptOutToken(change, token);
  await updateMember(
    { ...change, actor: `member:${id}` },
    id,
    of === 'reminders' ? { mailStop: 'opted-out' } : { announcements: false },
    `Opted out by the link in ${of === 'reminders' ? 'a reminder' : 'an announcement'}`,
  );
}
