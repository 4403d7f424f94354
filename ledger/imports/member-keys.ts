// The keys under which imports remember a member.
import { createHash } from 'node:crypto';
import { gist } from '../../domain/files/cells.js';
import type { Person } from '../../domain/files/person.js';
import { markOf } from '../../domain/files/same-person.js';
import { emailKey } from '../../domain/people/email.js';

export interface Named {
  key: string;
  person: Pick<Person, 'id' | 'email' | 'stripeCustomers'> & Partial<Person>;
  termIds: string[];
}

export function digest(text: string): string {
  return createHash('sha256').update(text).digest('base64url').slice(0, 22);
}

/** Tells someone from the others whose rows have the same key. */
export function ownKey({ key, person: { id, name, label, email, fields = {} } }: Named): string {
  const marks = id ??
    label ?? [
      gist(name ?? ''),
      fields['birth-date'],
      !email && markOf(fields.address ?? fields.phone),
    ];
  return JSON.stringify([key, marks, label && gist(name ?? '')]);
}

export function numberKey({ label, number }: Named['person']): string | null {
  return (label ?? number) ? `number ${label ?? number}` : null;
}

/** The key that the contact's own rows have. */
export function contactKey({ id, email }: NonNullable<Person['contact']>): string {
  return email ? emailKey(email) : (id ?? '');
}
