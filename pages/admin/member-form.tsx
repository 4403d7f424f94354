import type { VNode } from 'preact';
import { z } from 'zod';
import type { Values } from '../../api/http/guard.js';
import { count, notes } from '../../api/http/inputs.js';
import { fieldsOf } from '../../domain/config/field.js';
import { day, email } from '../../domain/fields.js';
import { locale } from '../../domain/languages/locale.js';
import { Refusal } from '../../domain/refusal.js';
import { MEMBER_KINDS, type NewMember } from '../../ledger/members/create-member.js';
import { MAX_MEMBER_NUMBER } from '../../ledger/members/numbers.js';
import type { Reading } from '../../ledger/records/ledger.js';
import type { Member } from '../../ledger/records/member.js';
import { usePage } from '../frame/context.js';
import { isUnchanged } from '../frame/inputs.js';
import { changedIn, detailsIn, FieldInputs, NameFields } from '../parts/details.js';
import { Field, Fields } from '../parts/form.js';
import { LocaleField } from '../parts/languages.js';
import { memberNamedIn } from './find-by-typing.js';

export function MemberFields({
  member,
  contact,
}: {
  member?: Member;
  contact?: Member | null;
}): VNode {
  return (
    <>
      <Fields>
        <NameFields member={member} />
        <Field
          tracked={!!member}
          name="email"
          label="Email"
          type="email"
          value={member?.email}
          hint="Blank if they have none of their own."
        />
        <Field
          tracked={!!member}
          name="contact"
          label="Contact"
          value={contact && (contact.email ?? contact.number)}
          hint="Who acts for them and gets their mail: an email, number or name."
        />
        <Field
          tracked={!!member}
          name="kind"
          label="Kind"
          value={member?.kind}
          options={[
            ['person', 'Person'],
            ['organisation', 'Organisation'],
          ]}
        />
        <Field
          tracked={!!member}
          name="number"
          label="Member number"
          value={member?.number}
          hint={!member && 'Blank: the next one.'}
        />
        <Field
          tracked={!!member}
          name="joinedOn"
          label="First joined"
          type="date"
          value={member?.joinedOn}
          hint="Blank: when their first term began."
        />
        <LocaleField tracked={!!member} value={member?.locale} none="The club's language" />
        <FieldInputs fields={fieldsOf(usePage().config)} values={member?.fields} />
      </Fields>
      <Field
        tracked={!!member}
        name="notes"
        label="Notes"
        rows={3}
        value={member?.notes}
        hint="Only staff see these."
      />
    </>
  );
}

const details = z.object({
  email: email.nullable().default(null),
  kind: z.enum(MEMBER_KINDS).optional(),
  number: count(1, MAX_MEMBER_NUMBER).optional(),
  joinedOn: day.nullable().default(null),
  locale: locale.nullable().default(null),
  notes: notes
    .overwrite((text) => text.replaceAll('\r\n', '\n'))
    .nullable()
    .default(null),
});

export async function memberIn(typed: Values, reading: Reading): Promise<NewMember> {
  const member = { ...changedIn(details, typed), ...detailsIn(typed, reading) };
  if (!typed.name && !typed.givenName && !typed.familyName && !typed.email)
    throw Refusal.field('name_required', 'name', 'is required when there is no email');
  // Left as it was, it may name someone whom this caller could not choose.
  if (isUnchanged(typed, 'contact') || !(typed.contact ?? typed['was:contact'])) return member;
  return {
    ...member,
    contact: typed.contact ? (await memberNamedIn(reading, typed, 'contact')).id : null,
  };
}
