import { ADMIN } from '../../domain/callers/permissions.js';
import type { SignInLink } from '../../prisma/database.js';
import { addStaff } from '../callers/staff.js';
import { issueMemberToken, issueStaffToken } from '../callers/tokens.js';
import { createMember, ownerOfEmail } from '../members/create-member.js';
import { hashOf, type Issued } from '../records/credentials.js';
import { lockName, type Change, type Reading } from '../records/ledger.js';
import { lookUpStaff } from '../records/staff.js';
import { deadLink, spendLink } from './links.js';

export interface SignedIn {
  token: Issued;
  next: string | null;
}

const STAFF_STAY = 'P7D';
const MEMBER_STAY = 'P30D';

export async function hasOwner({ db }: Reading): Promise<boolean> {
  return (await db.staff.count({ where: { role: 'owner' } })) > 0;
}

/** Uses the link that the first start printed. Once there is an owner, no such link works. */
export async function createOwner(
  change: Change,
  secret: string,
  owner: { email: string; name: string },
): Promise<SignedIn> {
  await lockName(change, 'staff');
  await spendLink(change, secret, ['setup']);
  if (await hasOwner(change)) throw deadLink();
  const { id } = await addStaff(change, ADMIN, { ...owner, role: 'owner' });
  return { token: await staffToken(change, id), next: null };
}

export async function signInStaff(change: Change, secret: string): Promise<SignedIn> {
  const { email, next } = await spendLink(change, secret, ['staff']);
  const staff = email && (await lookUpStaff(change, email));
  if (!staff) throw deadLink();
  return { token: await staffToken(change, staff.id), next };
}

export async function signInMember(change: Change, secret: string): Promise<SignedIn> {
  return signInBy(change, await spendLink(change, secret, ['member', 'join']));
}

/** A newcomer becomes a member only now, having shown that the address is theirs. */
export async function signInBy(change: Change, link: SignInLink): Promise<SignedIn> {
  const { email, name, locale, next, purpose } = link;
  const known = email ? await ownerOfEmail(change, email) : null;
  if (!known && purpose !== 'join') throw deadLink();
  const { id } = known ?? (await createMember(change, { email, name, locale }, 'Made an account'));
  if (!known)
    await change.db.message.updateMany({
      where: { recipientId: null, to: email, key: 'sign-in/join' },
      data: { recipientId: id },
    });
  return {
    token: await memberSession(change, id),
    next,
  };
}

export function memberSession(change: Change, id: string): Promise<Issued> {
  return issueMemberToken({ ...change, actor: `member:${id}` }, id, MEMBER_STAY);
}

export async function signOut({ db, now }: Change, secret: string): Promise<void> {
  await db.credential.updateMany({ where: { hash: hashOf(secret) }, data: { revokedAt: now } });
}

function staffToken(change: Change, id: string): Promise<Issued> {
  return issueStaffToken({ ...change, actor: `staff:${id}` }, ADMIN, {
    staff: id,
    life: STAFF_STAY,
  });
}
