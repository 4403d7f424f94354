// Finds the member that each person of a file is. A doubt gives two members, which staff can merge.
import { refuseRow } from '../../domain/files/names.js';
import type { Person } from '../../domain/files/person.js';
import {
  couldBeShortened,
  differ,
  hasSameFirstName,
  isSameName,
  markOf,
  sharesAName,
} from '../../domain/files/same-person.js';
import { valueIn } from '../../domain/people/field-values.js';
import { sameInstant } from '../../domain/calendar.js';
import type { Accepted } from './apply-rows.js';
import type { BatchMember, MemberBatch } from './member-batch.js';
import { numberKey, ownKey } from './member-keys.js';

export const NUMBERED = 'has a number';
export const listedAs = (mark: string | null): string => `was listed as ${mark}`;

interface Search {
  batch: MemberBatch;
  row: Accepted;
  /** Who has the row's email or, where it has none, its name. */
  holder?: BatchMember;
  /** Nobody else in the file has that. */
  alone: boolean;
}

type Rule = (search: Search) => BatchMember | undefined;

/** `rows` are one for each of the people who share a key. Undefined for someone new. */
export function matchPeople(batch: MemberBatch, rows: Accepted[]): (BatchMember | undefined)[] {
  const holder = batch.find(rows[0]?.key ?? '');
  const alone = rows.length === 1;
  const certain = rows.map((row) => certainly({ batch, row, holder, alone }));
  const found = [...certain];
  // Each rule is tried on everyone before a weaker one can take a member from them.
  for (const rule of [byNumber, byName, inHousehold, byEarlierName, withoutEmail, renamed]) {
    rows.forEach((row, at) => {
      const member = found[at] ? undefined : rule({ batch, row, holder, alone });
      if (!member || member.member.erasedAt) return;
      // Staff may have merged someone into the holder, whose own row must still find that record.
      const isHolder = member === holder && batch.hasFact(row.key, `name/${row.person.name}`);
      if (!found.includes(member) || (isHolder && certain.includes(member) && !row.person.id))
        found[at] = member;
    });
  }
  return found;
}

const certainly: Rule = ({ batch, row, holder, alone }) => {
  const { person } = row;
  const withId = batch.withId(person.id);
  if (withId?.member.erasedAt) throw refuseRow('This member has been erased.');
  if (withId && withId !== holder && withId.member.email && person.email) {
    if (holder && alone) return undefined;
    throw refuseRow(
      'The member with this id has another email. Edit it in Tenure, or clear the ids to add a new member.',
    );
  }
  return withId ?? batch.find(ownKey(row));
};

const byNumber: Rule = ({ batch, row, holder }) => {
  const { person, repeated } = row;
  const key = numberKey(person);
  // Whoever else has the number, an earlier row with this email or name was about this member.
  if (batch.hasFact(row.key, listedAs(key)) && batch.hasFact(row.key, `name/${person.name}`))
    return holder;
  const given = key ? batch.find(key) : undefined;
  const fits = (found?: BatchMember): boolean => {
    if (!found || wasBornAnotherDay(found, person)) return false;
    const { name, email, kind } = found.member;
    if (name && person.name && isSameName(name, person.name)) return true;
    // Tenure may have given the number to a stranger, and some clubs give one to a whole family.
    if (found !== given || repeated || !batch.knewBefore(key ?? '')) return false;
    if (hasSameFirstName(name, person.name)) return true;
    if (found === holder) return kind === 'organisation' || couldBeShortened(name, person.name);
    const isAlike = sharesAName(name, person.name) && couldBeShortened(name, person.name);
    return isAlike && !(email && person.email);
  };
  return [batch.withId(batch.numbers.get(person.number ?? 0)), given].find(fits);
};

const byName: Rule = (search) =>
  couldBeHolder(search) && isSameName(search.holder?.member.name ?? null, search.row.person.name)
    ? search.holder
    : undefined;

const inHousehold: Rule = ({ batch, row: { person }, holder }) =>
  holder && person.email && person.name
    ? batch
        .householdOf(holder.member.contactId ?? holder.member.id)
        .find(
          (each) =>
            each.member.name &&
            isSameName(each.member.name, person.name) &&
            !wasBornAnotherDay(each, person),
        )
    : undefined;

/** Staff have changed the name since a file gave it. */
const byEarlierName: Rule = (search) => {
  const { batch, row, holder } = search;
  return couldBeHolder(search) && batch.hasFact(row.key, `name/${row.person.name}`)
    ? holder
    : undefined;
};

/** An earlier file had them with no email, or with another one. A name alone needs a witness. */
const withoutEmail: Rule = ({ batch, row: { person, claims } }) => {
  const found = person.alias ? batch.find(person.alias.key) : undefined;
  if (!found || !person.alias || person.alias.certain) return found;
  const { member, memberships } = found;
  if (member.email || batch.keysInFile.has(person.alias.key) || wasBornAnotherDay(found, person))
    return undefined;
  if (person.label && batch.hasFact(person.alias.key, NUMBERED)) return undefined;
  const ends = memberships.flatMap(({ terms }) => terms.map(({ endsAt }) => endsAt));
  const agrees =
    claims.some(({ term }) => ends.some((end) => sameInstant(end, term.endsAt))) ||
    ['phone', 'address', 'birth-date'].some(
      (code) => valueIn(member.fields, code) === person.fields[code],
    );
  return agrees ? found : undefined;
};

const renamed: Rule = (search) => {
  const { batch, holder, alone } = search;
  const { person } = search.row;
  if (!holder || !alone || !couldBeHolder(search)) return undefined;
  const { id, name, givenName, kind, fields } = holder.member;
  if (person.id || (kind === 'organisation' && person.kind === kind)) return holder;
  if (differ(valueIn(fields, 'birth-date'), person.fields['birth-date'])) return undefined;
  if (givenName && person.givenName)
    return isSameName(givenName, person.givenName) ? holder : undefined;
  // A first word that others of the household have too is their surname.
  const isSurname = batch
    .householdOf(id)
    .some(({ member }) => name && member.name && hasSameFirstName(member.name, name));
  return hasSameFirstName(name, person.name) && !isSurname ? holder : undefined;
};

/** Namesakes with no email are told apart by their numbers, which `byNumber` has tried, or their homes. */
function couldBeHolder({ batch, row: { key, person }, holder, alone }: Search): boolean {
  if (!holder || wasBornAnotherDay(holder, person)) return false;
  if (person.email || person.id) return true;
  if (person.label && batch.hasFact(key, NUMBERED)) return false;
  const changed = ['address', 'phone'].filter(
    (code) =>
      differ(markOf(valueIn(holder.member.fields, code)), markOf(person.fields[code])) &&
      !batch.hasFact(key, `field/${code}/${person.fields[code]}`),
  );
  // People move house, or change their number. Both at once is a doubt.
  return changed.length < (alone ? 2 : 1);
}

/** The same email and name with another day of birth is a correction, unless the years are far apart. */
function wasBornAnotherDay({ member }: BatchMember, person: Person): boolean {
  const [stored, given] = [member.fields, person.fields].map((fields) =>
    valueIn(fields, 'birth-date'),
  );
  return differ(stored, given) && Math.abs(parseInt(String(stored)) - parseInt(String(given))) > 12;
}
