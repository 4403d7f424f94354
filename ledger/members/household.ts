// An email is one member's. Others in the household have that member as their contact.
import { Refusal } from '../../domain/refusal.js';
import type { Member } from '../../prisma/database.js';
import type { Change, Reading } from '../records/ledger.js';
import { isGone, lockMember, lookUpMember } from '../records/member.js';
import { visibleMembers, visibleMemberships } from '../records/visible.js';

/** The id of the member that `name` stands for, if they can be the contact of `member`. */
export async function contactNamed(change: Change, name: string, member?: Member): Promise<string> {
  const found = await lookUpMember(change, name);
  const refuse = (code: string, message: string): Refusal =>
    Refusal.field(code, 'contact', message);
  if (!found || found.erasedAt) throw refuse('contact_not_found', 'is not a member');
  const contact = await lockMember(change, found.id);
  if (contact.id === member?.id) throw refuse('own_contact', 'must be another member');
  if (isGone(contact)) throw refuse('contact_left', `is on record as ${contact.left}`);
  if (contact.contactId)
    throw refuse('contact_has_contact', 'has a contact themselves. Name that one');
  if (member && (await change.db.member.count({ where: { contactId: member.id } })) > 0)
    throw refuse('is_a_contact', 'cannot be given to someone who is the contact of others');
  return contact.id;
}

export function householdOf(reading: Reading, contactId: string): Promise<Member[]> {
  return reading.db.member.findMany({
    where: { contactId, AND: visibleMembers(reading) },
    orderBy: { number: 'asc' },
  });
}

/** Their household, and those whose memberships they manage. */
export async function dependantsOf(reading: Reading, memberId: string): Promise<Member[]> {
  const managed = { managers: { some: { memberId } }, AND: visibleMemberships(reading) };
  const others = await reading.db.member.findMany({
    where: { memberships: { some: managed } },
    orderBy: { number: 'asc' },
  });
  return [
    ...(await householdOf(reading, memberId)),
    ...others.filter(({ contactId }) => contactId !== memberId),
  ];
}
