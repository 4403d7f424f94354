import type { MailStop } from '../../domain/messages/plan-messages.js';
import { leaveAddress } from '../callers/leave-address.js';
import { audit, changesOf } from '../records/audit.js';
import { queueOwnEvent } from '../records/inbox.js';
import type { Change } from '../records/ledger.js';
import { lockMember, notErased, type Member } from '../records/member.js';
import { rescheduleTermsOfRecipient } from '../records/reschedule-terms.js';
import { emailTaken, ownerOfEmail, type NewMember } from './create-member.js';

export interface MemberEdit extends NewMember {
  mailStop?: MailStop | null;
}

export async function updateMember(
  change: Change,
  name: string,
  edit: MemberEdit,
  reason = 'Edited by staff',
): Promise<Member> {
  const before = notErased(await lockMember(change, name));
  const owner = edit.email ? await ownerOfEmail(change, edit.email) : null;
  if (owner && owner.id !== before.id) throw emailTaken();

  if (edit.email !== undefined && !owner) await leaveAddress(change, before);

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
  if (personal.email && after.email && !change.actor.startsWith('stripe:')) {
    const where = { memberId: after.id, deleted: false };
    for (const { id } of await change.db.stripeCustomer.findMany({ where }))
      await queueOwnEvent(change, 'email', id);
  }
  if (changes.mailStop || !before.email !== !after.email)
    await rescheduleTermsOfRecipient(change, after.id);
  return after;
}
