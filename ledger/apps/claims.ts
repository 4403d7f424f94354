import { answer, type Access } from '../../domain/groups/answer.js';
import { holdingsOf } from '../access/holdings.js';
import type { Reading } from '../records/ledger.js';
import { lookUpMember } from '../records/member.js';

/** By the scope that gives them. The groups need none, since few apps know to ask. */
export const CLAIMS = {
  openid: ['sub', 'groups', 'groups_until', 'member_until'],
  groups: ['groups', 'groups_until'],
  email: ['email', 'email_verified'],
  profile: ['name', 'given_name', 'family_name', 'locale', 'member_number'],
};

export interface Claimed {
  access: Access;
  claims: { sub: string } & Record<string, unknown>;
}

/** Null for a merged record: a token cannot change its subject, so its member signs in again. */
export async function claimsOf(reading: Reading, id: string): Promise<Claimed | null> {
  const { now: at } = reading;
  const member = await lookUpMember(reading, id);
  const holdings = (await holdingsOf(reading, [id], at)).get(id);
  if (member?.id !== id || member.erasedAt || !holdings) return null;

  const access = answer(reading, holdings, { at });
  const until = (group: string): string | null =>
    answer(reading, holdings, { at, group }).allowedUntil?.toISOString() ?? null;
  const claims = {
    sub: id,
    groups: access.groups,
    groups_until: Object.fromEntries(access.groups.map((group) => [group, until(group)])),
    member_until: access.active ? (access.until?.toISOString() ?? null) : undefined,
    // A change of email ends every sign-in, so this one's link went to the address on record.
    ...(member.email && { email: member.email, email_verified: true }),
    name: member.name ?? undefined,
    given_name: member.givenName ?? undefined,
    family_name: member.familyName ?? undefined,
    locale: member.locale ?? undefined,
    member_number: member.number,
  };
  return { access, claims };
}
