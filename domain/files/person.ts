// Who a row is about, and how it is tied to other rows.
import { z } from 'zod';
import { email, isUuid, line } from '../fields.js';
import { emailKey } from '../people/email.js';
import type { PersonName } from '../people/names.js';
import { gist, isNothing, quoted } from './cells.js';
import type { RowValues } from './fields.js';
import type { LayoutCode } from './layouts.js';
import { refuseRow } from './names.js';
import type { Details } from './person-details.js';
import type { Leaving } from './status-words.js';

export interface Identity extends PersonName {
  /** Their id in the installation that exported them. */
  id: string | null;
  email: string | null;
  /** Their member number as the file has it, which may hold letters. */
  label: string | null;
  number: number | null;
  /** The key that they would have without their email, and whether it holds an id. */
  alias: { key: string; certain: boolean } | null;
  /** Who gets their mail. */
  contact: { id: string | null; email: string | null } | null;
  kind: 'person' | 'organisation';
  stripeCustomers: string[];
}

export interface Person extends Identity, Details {
  mailStop: string | null;
  stopsAnnouncements: boolean;
  paymentReference: string | null;
  left: { how: Leaving; at: Date } | null;
}

export interface Ties {
  /** The same for every row with one email or, lacking that, one name. Null for nobody. */
  person: string | null;
  /** What other rows may call this one. */
  ref: string | null;
  /** What this row calls the one on whose term it has a seat. */
  parent: string | null;
}

const NAME = line(200);
const KIND = z.enum(['person', 'organisation'], 'must be person or organisation');
const HOLDER_ROLE = /admin|coordinator/i;
const NO_EMAIL =
  /^(no|none|no ?e-?mail( address)?|not? (known|given|provided|available|on email)|(by )?post|tb[ac]|x+|0|nein|keine? e?-?mail|non|pas d.e?-?mail|no tiene|sin (correo|email)|geen e?-?mail|(none|no-?e?mail)@\S+)$/i;

/** A cell that must fit a schema. */
export function checked<Value>(what: string, schema: z.ZodType<Value>, text: string): Value {
  const result = schema.safeParse(text);
  if (result.success) return result.data;
  throw refuseRow(`The ${what} ${quoted(text)} ${result.error.issues[0]?.message}.`);
}

export function identityOf(values: RowValues, layout: LayoutCode): Identity {
  const [address] = addressesIn(values.email);
  const { name, givenName, familyName } = namesIn(values);
  const id = idIn('member', values.memberId);
  if (!address && !name && !id) throw refuseRow('The row has neither an email nor a name.');
  const onlyOrganisation = name !== null && name === values.organisation && !values.name;
  const number = memberNumberIn(values, layout);
  const label = labelIn(values.number);
  const key = address && !id ? tiesOf({ ...values, email: undefined }).person : null;
  return {
    ...{ id, number, label },
    email: address ? checked('email', email, address) : null,
    name: name && checked('name', NAME, name),
    givenName: givenName && checked('first name', NAME, givenName),
    familyName: familyName && checked('last name', NAME, familyName),
    alias: key ? { key, certain: !!values.id } : null,
    contact: contactIn(values, address),
    kind: values.kind
      ? checked('kind', KIND, values.kind.toLowerCase())
      : onlyOrganisation
        ? 'organisation'
        : 'person',
    stripeCustomers: values.stripeCustomer?.match(/\bcus_\w{1,200}/g) ?? [],
  };
}

export function tiesOf(values: RowValues): Ties {
  const [written] = addressesIn(values.email);
  const address = written && emailKey(written);
  const bundle = values.bundle?.toLowerCase();
  const holdsBundle = HOLDER_ROLE.test(values.role ?? '');
  const ref = (values.termId ?? values.id)?.toLowerCase() ?? (holdsBundle ? bundle : undefined);
  const named = values.parent?.toLowerCase() ?? (holdsBundle ? undefined : bundle);
  const isOwn = named === ref || emailKey(named ?? '') === address;
  const parent = isOwn || named === '0' || isNothing(named ?? '') ? undefined : named;
  const name = namesIn(values).name?.toLowerCase();
  const person =
    address ??
    values.memberId?.toLowerCase() ??
    (name &&
      JSON.stringify([name, values.id ?? null, parent ?? values.contact?.toLowerCase() ?? null]));
  // An index holds these, and it takes no long value.
  const short = (text?: string): string | null => (text ? [...text].slice(0, 400).join('') : null);
  return { person: short(person), ref: short(ref), parent: short(parent) };
}

/** In a club's own list, the id of a membership is the member's number. */
export function memberNumberIn({ number, id }: RowValues, layout: LayoutCode): number | null {
  return numberIn(number ?? (layout === 'spreadsheet' ? id : undefined));
}

/** "New", "TBC" and 0 stand in for a number, and identify nobody. */
export function labelIn(written = ''): string | null {
  const parts = written.split(/(?<=\d)[^\p{L}\p{N}]+(?=\d)/u).map(gist);
  const label = String(numberIn(written) ?? parts.join('.'));
  return /[1-9]/.test(label) ? label : null;
}

export function numberIn(written = ''): number | null {
  const plain = written.normalize('NFKC');
  const text = /^\d(\.\d+)?E\+?0?\d$/i.test(plain) ? String(Number(plain)) : plain;
  const digits = /^['#]?0*([1-9]\d{0,2}(?:[,. ]\d{3}){1,2}|[1-9]\d{0,8})(?:[.,]00?)?$/.exec(
    text,
  )?.[1];
  return digits ? Number(digits.replace(/\D/g, '')) : null;
}

/** Text that is neither an address nor a word for none is given back, to be refused. */
export function addressesIn(text?: string): string[] {
  if (!text || isNothing(text) || NO_EMAIL.test(text.replace(/^\((.*)\)$|\.$/, '$1'))) return [];
  // As a mail program or a link has it: "Ada <ada@example.org>", "mailto:ada@example.org".
  const bracketed = [...text.matchAll(/<([^<>]+)>/g)].map(([, address = '']) => address);
  if (bracketed.length > 0 && bracketed.length === text.split('@').length - 1) return bracketed;
  const parts = text
    .replace(/mailto:/gi, '')
    .split(/ (?:or|and|und|oder|et|ou|y|o|en|of|[&/|]) |[;, ]/)
    .filter(Boolean);
  return parts.every((part) => part.includes('@')) ? parts : [text];
}

function idIn(what: string, text?: string): string | null {
  const id = text?.toLowerCase() ?? null;
  if (id && !isUuid(id)) throw refuseRow(`The ${what} id ${quoted(id)} is not one of Tenure's.`);
  return id;
}

function contactIn(values: RowValues, own?: string): Identity['contact'] {
  const [address] = addressesIn(
    values.contact ?? (values.parent?.includes('@') ? values.parent : ''),
  );
  const id = idIn('contact', values.contactId);
  const isOther = address && emailKey(address) !== emailKey(own ?? '');
  if (!id && !isOther) return null;
  return { id, email: isOther ? checked("contact's email", email, address) : null };
}

function namesIn(values: RowValues): PersonName {
  const { name, firstName, lastName } = values;
  const join = (...parts: (string | null | undefined)[]): string | null =>
    parts.filter(Boolean).join(' ') || null;
  if (values.memberId && name)
    return { name, givenName: firstName ?? null, familyName: lastName ?? null };
  // Beside a column of first names or of surnames, "Name" holds the other half or the whole.
  const half = firstName && lastName ? undefined : (firstName ?? lastName);
  const words = (text: string): string => ` ${text.toLowerCase().replaceAll(',', '')} `;
  const isWhole = name && !(firstName && lastName) && (!half || words(name).includes(words(half)));
  if (isWhole) return { name, givenName: firstName ?? null, familyName: lastName ?? null };

  const givenName = join(firstName ?? name, values.middleName);
  const familyName = join(values.namePrefix, lastName ?? name, values.nameSuffix);
  const joined = join(givenName, familyName);
  const saysMore =
    firstName &&
    lastName &&
    [firstName, lastName].every((part) => words(name ?? '').includes(words(part))) &&
    gist(name ?? '').length > gist(joined ?? '').length;
  return { name: (saysMore ? name : joined) ?? values.organisation ?? null, givenName, familyName };
}
