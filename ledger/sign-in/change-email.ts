// A member's new address counts once the link that is mailed to it has been opened.
import { emailKey } from '../../domain/people/email.js';
import { Refusal } from '../../domain/refusal.js';
import type { Member } from '../../prisma/database.js';
import { ownerOfEmail } from '../members/create-member.js';
import { editOwnDetails } from '../members/own-details.js';
import { updateMember, type MemberEdit } from '../members/update-member.js';
import type { Change } from '../records/ledger.js';
import { lockMember } from '../records/member.js';
import { asRecipient } from '../records/membership.js';
import { EMAIL_CHANGED, queueNotice } from '../records/notices.js';
import { deadLink, requestLink, spendLink } from './links.js';
import { memberSession, type SignedIn } from './sign-in.js';

const LINKS_FOR_ONE_MEMBER = 5;

/** `editOwnDetails`, with a new email turned into a link. `me` is the member who asks. */
export async function editAsMember(
  change: Change,
  me: string,
  name: string,
  { email, ...edit }: MemberEdit,
): Promise<Member> {
  const member = await editOwnDetails(change, name, edit);
  if (email === undefined || emailKey(email ?? '') === emailKey(member.email ?? '')) return member;
  if (!email)
    throw Refusal.field(
      'email_required',
      'email',
      'is needed to sign in. Ask the club to remove it',
    );
  if (member.id !== me && member.email)
    throw new Refusal(
      'forbidden',
      'not_for_members',
      'Someone who has an email changes it themselves.',
    );

  const asked = await change.db.signInLink.count({
    where: { purpose: 'email', askedBy: me, expiresAt: { gt: change.now } },
  });
  if (asked >= LINKS_FOR_ONE_MEMBER)
    throw new Refusal(
      'too-often',
      'too_many_links',
      'You have asked for several links. Use one of those, or wait half an hour.',
    );
  // Whether another member has the address is told only to whoever opens the link.
  await requestLink(change, { purpose: 'email', email, memberId: member.id, askedBy: me });
  return member;
}

/** The old address is told, and every session but this new one ends. */
export async function confirmEmail(outer: Change, secret: string): Promise<SignedIn> {
  const { email, memberId, askedBy } = await spendLink(outer, secret, ['email']);
  if (!email || !memberId) throw deadLink();
  const before = await lockMember(outer, memberId);
  const isStillAllowed = askedBy === before.id || (askedBy === before.contactId && !before.email);
  if (!isStillAllowed || before.erasedAt) throw deadLink();
  const owner = await ownerOfEmail(outer, email);
  if (owner && owner.id !== before.id)
    throw new Refusal(
      'conflict',
      'email_taken',
      'Another member already has this address. Ask the club to join the two records, or to make one the contact of the other.',
    );

  const change = { ...outer, actor: `member:${before.id}` };
  await updateMember(change, before.id, { email }, 'Confirmed by the link that was mailed to it');
  if (before.email)
    await queueNotice(change, { template: EMAIL_CHANGED, to: before.email }, [asRecipient(before)]);
  return { token: await memberSession(change, before.id), next: null };
}
