// Applies what rows say of a person to their member, in memory. Each thing counts only the first
// time that a file says it, so an old file undoes no later edit.
import { isDeepStrictEqual } from 'node:util';
import { gist } from '../../domain/files/cells.js';
import type { Person } from '../../domain/files/person.js';
import { isSameName } from '../../domain/files/same-person.js';
import type { RowResult } from '../../domain/files/tally.js';
import { emailKey } from '../../domain/people/email.js';
import { namesAfter } from '../../domain/people/names.js';
import type { Accepted } from './apply-rows.js';
import { listedAs, NUMBERED } from './match-people.js';
import type { BatchMember, Details, MemberBatch } from './member-batch.js';
import { contactKey, numberKey } from './member-keys.js';

const LONGEST_NOTES = 10_000;

export interface Match {
  found: BatchMember;
  /** Under which imports remember them. */
  key: string;
  /** The member who has the email of their rows, if that is someone else. */
  sharesWith?: BatchMember;
  rows: [Accepted, ...Accepted[]];
}

export function applyDetails(batch: MemberBatch, match: Match): void {
  const { found, key, rows } = match;
  const { member } = found;
  const isBlank = !member.name && found.memberships.length === 0;
  const isNew = (fact: string): boolean => batch.isNewFact(key, found, fact);
  let named: string | null = null;
  let numbered = false;
  for (const row of rows) {
    const { person, result } = row;
    const before = { ...member };
    const isFirstMention = isNew(`name/${person.name}`);
    if (!named && person.name) applyName(member, person, isFirstMention);
    if (before.name && !isSameName(before.name, member.name)) result.notes.push('renamed');
    if (named && person.name && gist(person.name) !== gist(named)) result.notes.push('other-name');
    named ??= person.name;
    if (isFirstMention) applyEmail(batch, match, row);
    if (!numbered) numbered = applyNumber(batch, match, row);
    if (person.alias?.certain) batch.isNewFact(person.alias.key, found, 'has this id');
    if (isBlank && person.id === member.id) member.kind = person.kind;

    const { joinedOn, mailStop } = person;
    // Of several rows, the earliest counts.
    const isEarliest = rows.every((other) => (other.person.joinedOn ?? '9') >= (joinedOn ?? ''));
    if (joinedOn && isEarliest && isNew(`joined/${joinedOn}`)) member.joinedOn = joinedOn;
    if (mailStop && isNew(`stop/${mailStop}`)) member.mailStop ??= mailStop;
    if (person.stopsAnnouncements && isNew('stop/announcements')) member.announcements = false;
    // A blank record is new, or a contact whom an earlier row has only named.
    if (isBlank) member.paymentReference = person.paymentReference ?? member.paymentReference;
    for (const [code, value] of Object.entries(person.fields))
      if (isNew(`field/${code}/${value}`) && !isPartOfAddress(member, code, value))
        member.fields = { ...member.fields, [code]: value };
    for (const text of person.notes) if (isNew(`note/${text}`)) addNote(member, text, result);

    const linked = linkCustomers(batch, member, row);
    if (found.before && (linked || !isDeepStrictEqual(before, member)))
      result.effects.push('details');
  }

  // Someone whom Tenure already knows leaves in Tenure, where their terms and billing follow.
  const { left } = rows[0].person;
  if (!left || member.left || !rows.every(({ person }) => person.left)) return;
  if (!found.before || (isBlank && rows[0].person.id))
    Object.assign(member, { left: left.how, leftAt: left.at });
  else rows[0].result.notes.push('not-cancelled');
}

/** A row with a town and no street has not moved anyone. */
function isPartOfAddress({ fields }: Details, code: string, value: unknown): boolean {
  const held = String(fields.address ?? '').split('\n');
  const lines = String(value).split('\n');
  return (
    code === 'address' &&
    !lines.includes(held[0] ?? '') &&
    lines.every((line) => held.includes(line))
  );
}

function applyName(member: Details, { name, givenName, familyName }: Person, isNew: boolean): void {
  const hasParts = !!member.givenName || !!member.familyName;
  if (!isNew && (hasParts || member.name !== name)) return;
  const parts = givenName || familyName ? { givenName, familyName } : {};
  Object.assign(member, namesAfter(member, { name }), parts);
}

function applyEmail(
  batch: MemberBatch,
  { found, sharesWith }: Match,
  { key, person, result }: Accepted,
): void {
  const { member } = found;
  if (!person.email) return;
  if (sharesWith) {
    if (member.email) result.notes.push('email-taken');
    else if (setContact(batch, found, sharesWith, result)) result.notes.push('household');
    return;
  }
  if (member.email && (emailKey(member.email) === emailKey(person.email) || batch.knewBefore(key)))
    return;
  if (member.email) result.notes.push('email-changed');
  member.email = person.email;
  batch.byKey.set(key, member.id);
}

/** False if the row has none. */
function applyNumber(
  batch: MemberBatch,
  { found, key }: Match,
  { person, result }: Accepted,
): boolean {
  const { member } = found;
  const [mark, { number }] = [numberKey(person), person];
  if (!mark) return false;
  if (!batch.find(mark)) batch.isNewFact(mark, found, NUMBERED);
  for (const fact of [NUMBERED, listedAs(mark)]) batch.isNewFact(key, found, fact);
  if (!number) return true;
  // A number that is taken is not remembered, so the same file can give it once it is free.
  if (member.number !== number && batch.numbers.has(number)) {
    if (!batch.hasFact(key, mark)) result.notes.push('number-taken');
  } else if (batch.isNewFact(key, found, mark))
    batch.numbers.set((member.number = number), member.id);
  return true;
}

function addNote(member: Details, text: string, result: RowResult): void {
  if (member.notes?.includes(text)) return;
  const notes = member.notes ? `${member.notes}\n${text}` : text;
  if (notes.length > LONGEST_NOTES) result.notes.push('notes-full');
  else member.notes = notes;
}

function linkCustomers(batch: MemberBatch, member: Details, { person, result }: Accepted): boolean {
  const before = batch.newCustomers.length;
  for (const id of person.stripeCustomers) {
    const owner = batch.owners.get(id);
    if (owner && owner !== member.id) result.notes.push('customer-taken');
    if (owner) continue;
    batch.owners.set(id, member.id);
    batch.newCustomers.push({ id, memberId: member.id });
  }
  return batch.newCustomers.length > before;
}

/** The contact that a row names. One who is not a member yet is added, and their own row fills them in. */
export function applyContact(
  batch: MemberBatch,
  { found, key }: Match,
  { person, result }: Accepted,
): void {
  if (!person.contact) return;
  const { id, email } = person.contact;
  const named = contactKey(person.contact);
  if (!batch.isNewFact(key, found, `contact/${id ?? named}`)) return;
  let contact = batch.withId(id) ?? batch.find(named);
  if (!contact) {
    contact = batch.add({ id, kind: 'person' }, result.line);
    contact.member.email = email;
    batch.byKey.set(named, contact.member.id);
    // A dry run has not saved a contact that it counts in another batch.
    if (!batch.keysInFile.has(named)) {
      batch.addedContacts.push({ line: result.line, key: named });
      result.effects.push('members');
      if (!id) result.notes.push('contact-added');
    }
  }
  const before = found.member.contactId;
  setContact(batch, found, contact, result);
  if (found.before && found.member.contactId !== before && !result.effects.includes('details'))
    result.effects.push('details');
}

function setContact(
  batch: MemberBatch,
  { member }: BatchMember,
  contact: BatchMember,
  result: RowResult,
): boolean {
  const id = contact.member.contactId ?? contact.member.id;
  const can =
    id !== member.id && !contact.member.erasedAt && batch.householdOf(member.id).length === 0;
  if (can) member.contactId = id;
  else result.notes.push('contact-unset');
  return can;
}
