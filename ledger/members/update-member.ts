import type { MailStop } from '../../domain/messages/plan-messages.js';
import { withEdits, type FieldValues } from '../../domain/people/field-values.js';
import { namesAfter } from '../../domain/people/names.js';
import { leaveAddress } from '../callers/leave-address.js';
import { audit, changesOf } from '../records/audit.js';
import { queueOwnEvent } from '../records/inbox.js';
import { asJson, type Change } from '../records/ledger.js';
import { lockMember, notErased, type Member } from '../records/member.js';
import { rescheduleTermsOfRecipient } from '../records/reschedule-terms.js';
import { emailTaken, ownerOfEmail, personalFactsOf, type NewMember } from './create-member.js';
import { fieldsFor } from './fields.js';
import { contactNamed } from './household.js';
import { claimNumber, releaseNumber } from './numbers.js';

export interface MemberEdit extends NewMember {
  mailStop?: MailStop | null;
  announcements?: boolean;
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

  const { email, kind, number = before.number, joinedOn, notes, contact } = edit;
  const fields = withEdits(
    before.fields as FieldValues,
    edit.fields ?? {},
    edit.fields ? await fieldsFor(change, before) : [],
  );
  const contactId =
    contact && contact !== before.contactId ? await contactNamed(change, contact, before) : contact;
  if (number !== before.number) await claimNumber(change, number, before);

  // A bounce was a fact about the old address; an opt-out is the person's own wish.
  const mended = email && !owner && before.mailStop === 'bounced';
  const after = await change.db.member.update({
    where: { id: before.id },
    data: {
      ...namesAfter(before, edit),
      ...{ email, kind, number, joinedOn, notes: notes === '' ? null : notes, contactId },
      locale: edit.locale,
      fields: asJson(fields),
      announcements: edit.announcements,
      mailStop: edit.mailStop === undefined && mended ? null : edit.mailStop,
    },
  });
  if (number < before.number) await releaseNumber(change, before.number);

  const facts = ({
    kind,
    mailStop,
    announcements,
    number,
    contactId: contact,
  }: Member): object => ({
    kind,
    mailStop,
    announcements,
    number,
    contact,
  });
  const changes = changesOf(facts(before), facts(after));
  const personal = changesOf(personalFactsOf(before), personalFactsOf(after, before));
  if (Object.keys({ ...changes, ...personal }).length === 0) return after;
  await audit(change, { action: 'member.edited', reason, memberId: after.id, changes, personal });
  if (personal.email && after.email && !change.actor.startsWith('stripe:')) {
    const where = { memberId: after.id, deleted: false };
    for (const { id } of await change.db.stripeCustomer.findMany({ where }))
      await queueOwnEvent(change, 'email', id);
  }
  if (changes.mailStop || changes.contact || !before.email !== !after.email)
    await rescheduleTermsOfRecipient(change, after.id);
  return after;
}
