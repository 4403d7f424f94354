// Who a row is about, and how it is tied to other rows.
import { z } from 'zod';
import { email, isUuid, line } from '../fields.js';
import { gist, quoted } from './cells.js';
import type { RowValues } from './fields.js';
import { refuseRow } from './names.js';

export interface Person {
  /** Their id in the installation that exported them. */
  id: string | null;
  email: string | null;
  name: string | null;
  kind: 'person' | 'organisation';
  mailStop: string | null;
  stripeCustomers: string[];
}

export interface Ties {
  /** The same for every row about one person, in this file or a later one. Null for nobody. */
  person: string | null;
  /** What other rows may call this one. */
  ref: string | null;
  /** What this row calls the one on whose term it has a seat. */
  parent: string | null;
}

const NAME = line(200);
const KIND = z.enum(['person', 'organisation'], 'must be person or organisation');
const MAIL_STOP = z.enum(['opted-out', 'bounced', 'complained'], 'is not a known mail stop');
const HOLDER_ROLE = /admin|coordinator/i;

/** A cell that must fit a schema. */
export function checked<Value>(what: string, schema: z.ZodType<Value>, text: string): Value {
  const result = schema.safeParse(text);
  if (result.success) return result.data;
  throw refuseRow(`The ${what} ${quoted(text)} ${result.error.issues[0]?.message}.`);
}

export function personOf(values: RowValues): Person {
  const address = emailIn(values);
  const name = nameIn(values);
  const id = values.memberId?.toLowerCase() ?? null;
  if (id && !isUuid(id)) throw refuseRow(`The member id ${quoted(id)} is not one of Tenure's.`);
  if (!address && !name && !id) throw refuseRow('The row has neither an email nor a name.');
  const onlyOrganisation = name !== null && name === values.organisation && !values.name;
  return {
    id,
    email: address && checked('email', email, address),
    name: name && checked('name', NAME, name),
    kind: values.kind
      ? checked('kind', KIND, values.kind.toLowerCase())
      : onlyOrganisation
        ? 'organisation'
        : 'person',
    mailStop: values.mailStop
      ? checked('mail stop', MAIL_STOP, values.mailStop.toLowerCase())
      : null,
    stripeCustomers: values.stripeCustomer?.match(/\bcus_\w{1,200}/g) ?? [],
  };
}

export function tiesOf(values: RowValues): Ties {
  const address = emailIn(values)?.toLowerCase();
  const bundle = values.bundle?.toLowerCase();
  const holdsBundle = HOLDER_ROLE.test(values.role ?? '');
  const ref = (values.termId ?? values.id)?.toLowerCase() ?? (holdsBundle ? bundle : undefined);
  const named = values.parent?.toLowerCase() ?? (holdsBundle ? undefined : bundle);
  const parent = named === ref || named === address || named === '0' ? undefined : named;
  const name = nameIn(values)?.toLowerCase();
  const person =
    address ??
    values.memberId?.toLowerCase() ??
    (name && JSON.stringify([name, values.id ?? null, parent ?? null]));
  // An index holds these, and it takes no long value.
  const short = (text?: string): string | null => (text ? [...text].slice(0, 400).join('') : null);
  return { person: short(person), ref: short(ref), parent: short(parent) };
}

/** A sum under the list, or the header again at the top of a printed page. */
export function isFurniture(cells: string[], values: RowValues, header: string[]): boolean {
  if (values.email?.includes('@') || values.memberId) return false;
  // Amounts may stand on either side of the word.
  const first = cells.find((cell) => /\p{L}/u.test(cell)) ?? '';
  const total = /^\s*((grand |sub-? ?)?totals?( members| paid)?|sum|count)[\s:=\d.,()]*$/i;
  return total.test(first) || header.every((name, at) => gist(cells[at] ?? '') === gist(name));
}

function emailIn(values: RowValues): string | null {
  // As a mail program or a link has it: "Ada <ada@example.org>", "mailto:ada@example.org".
  return values.email?.replace(/^[^<@]*<([^<>]+)>$|^mailto:(.+)$/i, '$1$2') ?? null;
}

function nameIn({ name, firstName, lastName, organisation }: RowValues): string | null {
  const parts = [firstName, lastName].filter(Boolean).join(' ');
  if (firstName && lastName) return parts;
  // Beside a column of first names or of surnames, "Name" holds the other half.
  if (name && parts && !name.includes(parts)) return `${firstName ?? name} ${lastName ?? name}`;
  return name ?? (parts || organisation) ?? null;
}
