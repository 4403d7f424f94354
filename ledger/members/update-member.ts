import type { MailStop } from '../../domain/messages/plan-messages.js';
import { Refusal } from '../../domain/refusal.js';
import { audit, changesOf } from '../audit/audit.js';
import type { Change } from '../ledger.js';
import { touchTermsOfRecipient } from '../terms/touch-terms.js';
import { emailTaken, ownerOfEmail, type NewMember } from './create-member.js';
import { lockMember, type Member } from './find-member.js';

export interface MemberEdit extends NewMember {
  mailStop?: MailStop | null;
}

export async function updateMember(
  change: Change,
  name: string,
  edit: MemberEdit,
  reason = 'Edited by staff',
): Promise<Member> {
  const before = await lockMember(change, name);
  if (before.erasedAt)
    throw new Refusal('conflict', 'member_erased', 'This member has been erased.');
  const owner = edit.email ? await ownerOfEmail(change, edit.email) : null;
  if (owner && owner.id !== before.id) throw emailTaken();

  // A bounce was a fact about the old address; an opt-out is the person's own wish.
  const mended = edit.email && !owner && before.mailStop === 'bounced';
  const after = await change.db.member.update({
    where: { id: before.id },
    data: { ...edit, mailStop: edit.mailStop === undefined && mended ? null : edit.mailStop },
  });

  const facts = ({ kind, mailStop }: Member): object => ({ kind, mailStop });
  const identity = ({ email, name }: Member): object => ({ email, name });
  const changes = changesOf(facts(before), facts(after));
  const personal = changesOf(identity(before), identity(after));
  if (Object.keys({ ...changes, ...personal }).length === 0) return after;
  await audit(change, { action: 'member.edited', reason, memberId: after.id, changes, personal });
  if (changes.mailStop || !before.email !== !after.email)
    await touchTermsOfRecipient(change, after.id);
  return after;
}
