import { isUuid } from '../../domain/fields.js';
import { spellingsOf } from '../../domain/people/email.js';
import { Refusal } from '../../domain/refusal.js';
import type { Member } from '../../prisma/database.js';
import type { Change, Reading } from './ledger.js';
import { retrack } from './retrack.js';

export type { Member };

/** By id or email. The id of a merged record finds the one that survived. */
export async function lookUpMember({ db }: Reading, name: string): Promise<Member | null> {
  let member = isUuid(name) ? await db.member.findUnique({ where: { id: name } }) : null;
  for (const email of isUuid(name) ? [] : spellingsOf(name))
    member ??= await db.member.findUnique({ where: { email } });
  return member?.mergedIntoId
    ? db.member.findUnique({ where: { id: member.mergedIntoId } })
    : member;
}

export async function findMember(reading: Reading, name: string): Promise<Member> {
  const member = await lookUpMember(reading, name);
  if (!member) throw Refusal.missing('member', name);
  return member;
}

/** The reference of a merged record finds the one that survived. */
export async function membersByReference(
  { db }: Reading,
  references: string[],
): Promise<Map<string, Member>> {
  if (references.length === 0) return new Map();
  const rows = await db.member.findMany({
    where: { paymentReference: { in: references } },
    include: { mergedInto: true },
  });
  return new Map(rows.map((row) => [row.paymentReference, row.mergedInto ?? row]));
}

export async function idsNumbered({ db }: Reading, numbers: number[]): Promise<string[]> {
  const rows = await db.member.findMany({
    where: { number: { in: numbers } },
    select: { id: true },
    orderBy: { number: 'asc' },
  });
  return rows.map(({ id }) => id);
}

/** Every change to a member or their terms takes this lock first, so none is lost to another. */
export async function lockMember(change: Change, name: string): Promise<Member> {
  const id = isUuid(name) ? name : (await findMember(change, name)).id;
  await change.db.$executeRaw`SELECT FROM member WHERE id = ${id}::uuid FOR NO KEY UPDATE`;
  await retrack(change, [id]);
  const member = await change.db.member.findUnique({ where: { id } });
  if (!member) throw Refusal.missing('member', name);
  return member.mergedIntoId ? lockMember(change, member.mergedIntoId) : member;
}

/** The member's id, and those of the records that were merged into it. */
export async function idsOf({ db }: Reading, memberId: string): Promise<string[]> {
  const merged = await db.member.findMany({
    where: { mergedIntoId: memberId },
    select: { id: true },
  });
  return [memberId, ...merged.map(({ id }) => id)];
}

/** For whatever would store something new about a person. */
export function notErased(member: Member): Member {
  if (member.erasedAt)
    throw new Refusal('conflict', 'member_erased', 'This member has been erased.');
  return member;
}

export const LEAVING_REASONS = ['resigned', 'deceased', 'removed'] as const;
export type LeavingReason = (typeof LEAVING_REASONS)[number];

/** Deceased or removed. Someone who has only resigned may come back, and may still be a parent. */
export function isGone({ left }: Pick<Member, 'left'>): boolean {
  return left !== null && left !== 'resigned';
}

export function notGone(member: Member): Member {
  if (isGone(member))
    throw new Refusal('conflict', 'member_left', `This person is on record as ${member.left}.`);
  return member;
}
