import type { Day } from '../../domain/calendar.js';
import { emailKey } from '../../domain/people/email.js';
import { valueIn, withEdits, type FieldEdits } from '../../domain/people/field-values.js';
import { namesAfter, type PersonName } from '../../domain/people/names.js';
import { Refusal } from '../../domain/refusal.js';
import { audit, changesOf } from '../records/audit.js';
import { asJson, lockName, type Change } from '../records/ledger.js';
import { lookUpMember, type Member } from '../records/member.js';
import { fieldsFor } from './fields.js';
import { contactNamed } from './household.js';
import { claimNumber } from './numbers.js';

export const MEMBER_KINDS = ['person', 'organisation'] as const;

export interface NewMember extends Partial<PersonName> {
  email?: string | null;
  kind?: (typeof MEMBER_KINDS)[number];
  number?: number;
  joinedOn?: Day | null;
  notes?: string | null;
  locale?: string | null;
  /** A member's id or email. */
  contact?: string | null;
  fields?: FieldEdits;
}

const NAMELESS = { name: null, givenName: null, familyName: null };

export async function createMember(
  change: Change,
  details: NewMember,
  reason = 'Added by staff',
): Promise<Member> {
  if (details.email && (await ownerOfEmail(change, details.email))) throw emailTaken();
  return storeMember(change, details, reason);
}

/** For a caller that has asked `ownerOfEmail` already. */
export async function storeMember(
  change: Change,
  details: NewMember,
  reason: string,
): Promise<Member> {
  const { email = null, kind, number, joinedOn, notes, locale, contact } = details;
  const fields = withEdits({}, details.fields ?? {}, await fieldsFor(change));
  const contactId = contact ? await contactNamed(change, contact) : null;
  if (number) await claimNumber(change, number);

  const member = await change.db.member.create({
    data: {
      ...namesAfter(NAMELESS, details),
      ...{ email, kind, number, joinedOn, notes: notes || null, contactId, createdAt: change.now },
      locale,
      fields: asJson(fields),
    },
  });
  await audit(change, {
    action: 'member.created',
    reason,
    memberId: member.id,
    changes: changesOf(null, { contact: contactId }),
    personal: changesOf(null, personalFactsOf(member)),
  });
  return member;
}

type Personal = Pick<
  Member,
  'email' | 'name' | 'givenName' | 'familyName' | 'joinedOn' | 'notes' | 'fields'
> & { locale?: string | null };

/** For the audit log, which an erasure empties of these. */
export function personalFactsOf(member: Personal, others?: Personal): Record<string, unknown> {
  const { email, name, givenName, familyName, joinedOn, notes, locale } = member;
  const codes = Object.keys({ ...(member.fields as object), ...(others?.fields as object) });
  const fields = codes.map((code) => [`fields.${code}`, valueIn(member.fields, code)] as const);
  return {
    email,
    name,
    givenName,
    familyName,
    joinedOn,
    notes,
    locale,
    ...Object.fromEntries(fields),
  };
}

/** Nobody else can take the address until this transaction ends. */
export async function ownerOfEmail(change: Change, email: string): Promise<Member | null> {
  await lockName(change, `email/${emailKey(email)}`);
  return lookUpMember(change, email);
}

export function emailTaken(): Refusal {
  const message =
    'Another member has this email. If they are one person, merge the two records. If they share it, leave it out and make that member their contact.';
  return new Refusal('conflict', 'email_taken', message, [{ field: 'email', message }]);
}
