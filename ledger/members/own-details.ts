import { chapterFor, planOnSale } from '../../domain/config/config.js';
import type { Field } from '../../domain/config/field.js';
import { trackOf } from '../../domain/config/plan.js';
import { valueIn } from '../../domain/people/field-values.js';
import { namesAfter, wholeName } from '../../domain/people/names.js';
import { Refusal } from '../../domain/refusal.js';
import type { Member } from '../../prisma/database.js';
import type { Change } from '../records/ledger.js';
import { lockMember } from '../records/member.js';
import { openMembership } from '../records/membership.js';
import { createMember, type NewMember } from './create-member.js';
import { fieldsFor } from './fields.js';
import { dependantsOf, householdOf } from './household.js';
import { updateMember, type MemberEdit } from './update-member.js';

const MOST_IN_HOUSEHOLD = 30;
const OWN = ['name', 'givenName', 'familyName', 'locale', 'fields', 'mailStop', 'announcements'];

export async function editOwnDetails(
  change: Change,
  name: string,
  edit: MemberEdit,
): Promise<Member> {
  const member = await lockMember(change, name);
  // They may leave a household, once they can be reached without it.
  const leaves = edit.contact === null && !!member.email;
  await checkOwnEdit(change, leaves ? { ...edit, contact: undefined } : edit);
  if (!namesAfter(member, edit).name && member.name)
    throw Refusal.field('name_required', 'name', 'is required');
  return updateMember(change, member.id, edit, 'Changed by the member');
}

/** Adds a child or a partner. The same name with nothing new is the same person, so a repeat adds nobody. */
export async function addToHousehold(
  change: Change,
  contact: string,
  person: NewMember,
): Promise<Member> {
  const { id, contactId, name: ownName } = await lockMember(change, contact);
  if (contactId)
    throw new Refusal(
      'conflict',
      'has_contact',
      "You are in someone else's household. Ask them to add this person, or leave it first.",
    );
  await checkOwnEdit(change, person);
  const name = person.name ?? wholeName(person);
  if (!name) throw Refusal.field('name_required', 'name', 'is required');
  const dependants = await householdOf(change, id);
  const known = dependants.find((each) => isSameName(each.name, name));
  const isRepeat = Object.entries(person.fields ?? {}).every(
    ([code, value]) => value === null || value === valueIn(known?.fields ?? {}, code),
  );
  if (known && isRepeat) return known;
  if (known || isSameName(ownName, name))
    throw Refusal.field(
      'already_in_household',
      'name',
      'someone in your household has this name. Change their details, or add to the name to tell the two apart',
    );
  if (dependants.length >= MOST_IN_HOUSEHOLD)
    throw new Refusal(
      'against-rules',
      'too_many_dependants',
      `You can add up to ${MOST_IN_HOUSEHOLD} people. Ask the club for more.`,
    );
  return createMember(change, { ...person, contact: id }, 'Added by their contact');
}

/** For someone who is buying `plan` for the child, in a chapter whose staff then see them. */
export async function addChild(
  change: Change,
  parent: string,
  child: { name: string; plan: string; chapter?: string },
): Promise<Member> {
  const plan = planOnSale(change.config, child.plan);
  // Release 0.1 made the parent a manager, and no contact.
  const managed = (await dependantsOf(change, parent)).find(
    ({ name, email, contactId }) => !email && !contactId && isSameName(name, child.name),
  );
  const member = managed ?? (await addToHousehold(change, parent, { name: child.name }));
  const chapterCode = chapterFor(change.config, plan, child.chapter);
  if (member.contactId === parent)
    await openMembership(change, { memberId: member.id, track: trackOf(plan), chapterCode });
  return member;
}

export function isSameName(a: string | null, b: string): boolean {
  return a?.localeCompare(b, 'en', { sensitivity: 'accent' }) === 0;
}

async function checkOwnEdit(change: Change, edit: MemberEdit): Promise<void> {
  const fields = await fieldsFor(change);
  const accessTo = (code: string): Field['access'] =>
    fields.find((each) => each.code === code)?.access ?? 'staff';
  const codes = Object.keys(edit.fields ?? {});
  const closed = [
    ...Object.entries(edit).flatMap(([key, value]) =>
      value === undefined || OWN.includes(key) ? [] : key,
    ),
    // A field for staff alone gets the same answer as one that does not exist.
    ...codes
      .filter((code) => accessTo(code) !== 'edit')
      .map((code) => `fields.${code.slice(0, 100)}`),
  ].slice(0, 20);
  if (closed.length === 0) return;
  const faults = closed.map((field) => ({ field, message: 'is not for a member to change' }));
  throw new Refusal(
    'forbidden',
    'not_for_members',
    `A member cannot change: ${closed.join(', ')}.`,
    faults,
  );
}
