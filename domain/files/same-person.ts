// Whether two rows, or a row and a record, are about one person.
import { fold } from '../people/search.js';
import type { Person } from './person.js';

const TITLES = /^(mr|mrs|ms|miss|mx|dr|prof|rev|sir|herr|frau|mme|dhr|mevr)$/;
const GENERATIONS = /^(jr|jnr|junior|sr|snr|senior|ii|iii|iv)$/;
const PARTICLES = /^(van|von|de|der|den|ter|ten|le|la|du|di|da|del|dos|al|el) \S+ \S/i;
const STREETS = /^(road|rd|street|st|avenue|ave?|lane|ln|drive|dr|close|cl|court|ct|place|pl)$/;
const SHORT_FOR = new Map(
  Object.entries({
    ...{ bob: 'robert', bill: 'william', dick: 'richard', ted: 'edward', tony: 'anthony' },
    ...{ peggy: 'margaret', betty: 'elizabeth', pepe: 'jose', paco: 'francisco', sepp: 'josef' },
  }),
);

function wordsOf(name: string): string[] {
  return fold(name).match(/[\p{L}\p{N}\p{M}]+/gu) ?? [];
}

function untitled(name: string): string[] {
  return wordsOf(name).filter((word) => !TITLES.test(word));
}

function isSameWord(a = '', b = ''): boolean {
  const isInitial = (letter: string, word: string): boolean =>
    /^[a-z]$/.test(letter) && word.startsWith(letter);
  return a === b || isInitial(a, b) || isInitial(b, a);
}

/** "A. Reed", "Reed, Ann" and "Ann M Reed" are Ann Reed. "Mr A Reed" is not Mrs A Reed. */
export function isSameName(a: string | null, b: string | null): boolean {
  if (!a || !b || a === b) return true;
  const [few = [], many = []] = [untitled(a), untitled(b)].sort((x, y) => x.length - y.length);
  const [titleA, titleB] = [a, b].map((name) => wordsOf(name).find((word) => /^mrs?$/.test(word)));
  if ((titleA && titleB && titleA !== titleB) || isOtherGeneration(a, b)) return false;
  if (lacksHalfOf(a, b) || lacksHalfOf(b, a)) return false;
  if (few.toSorted().join() === many.toSorted().join() || few.join('') === many.join(''))
    return true;
  if (few.length === 1) return many.includes(few[0] ?? '');
  let next = 0;
  for (const word of many) if (isSameWord(word, few[next])) next += 1;
  return next >= few.length && isSameWord(few[0], many[0]);
}

/** Marie is not Marie-Claire. */
function lacksHalfOf(name: string, other: string): boolean {
  const half = /^\p{L}{2,}-(\p{L}{2,}) /u.exec(fold(other))?.[1];
  return !!half && !fold(name).includes(half) && !wordsOf(name).includes(half.charAt(0));
}

function firstNameOf(name: string | null): string {
  return untitled(name?.split(',')[1] ?? name ?? '')[0] ?? '';
}

/** A surname changes. In a household, it is the first name that differs. */
export function hasSameFirstName(a: string | null, b: string | null): boolean {
  if (!a || !b) return true;
  // "COLE Mia" and "De Vries Jan" show that the surname can stand first.
  const leadsWithSurname = /^\p{Lu}{2,} .*\p{Ll}/u.test(a) || PARTICLES.test(a);
  const first = firstNameOf(a);
  return (
    first.length > 1 && first === firstNameOf(b) && !leadsWithSurname && !isOtherGeneration(a, b)
  );
}

/** Tom could be Thomas, and Beth Elizabeth. It is too weak to count without a member number. */
export function couldBeShortened(a: string | null, b: string | null): boolean {
  const [x = '', y = ''] = [a, b].map(firstNameOf).map((name) => SHORT_FOR.get(name) ?? name);
  const isAlike = x[0] === y[0] || x.includes(y) || y.includes(x);
  return isAlike && !isOtherGeneration(a ?? '', b ?? '');
}

export function sharesAName(a: string | null, b: string | null): boolean {
  return !a || !b || untitled(a).some((word) => word.length > 1 && untitled(b).includes(word));
}

function isOtherGeneration(a: string, b: string): boolean {
  const [first, second] = [a, b].map((name) =>
    wordsOf(name)
      .slice(1)
      .find((word) => GENERATIONS.test(word)),
  );
  return first !== second;
}

export function differ(a: unknown, b: unknown): boolean {
  return !!a && !!b && a !== b;
}

/** The same for "9 Low Rd" and "9, Low Road", and for a phone number however it is spaced. */
export function markOf(value: unknown): string | undefined {
  if (typeof value !== 'string') return undefined;
  return wordsOf(value)
    .filter((word) => !STREETS.test(word))
    .join('');
}

/** Parts the rows that have one email, or one name and no email, into the people that they are about. */
export function peopleAmong<Row extends { person: Person }>(rows: Row[]): [Row, ...Row[]][] {
  const people: [Row, ...Row[]][] = [];
  for (const row of rows) {
    const theirs = people.find((each) =>
      each.every(({ person }) => couldBeOne(person, row.person)),
    );
    if (theirs) theirs.push(row);
    else people.push([row]);
  }
  return people;
}

function couldBeOne(a: Person, b: Person): boolean {
  if (a.id && b.id) return a.id === b.id;
  if (differ(a.label, b.label) || differ(a.fields['birth-date'], b.fields['birth-date']))
    return false;
  const onlyByName = !a.email && !(a.label && b.label);
  const differs = (code: string): boolean => differ(markOf(a.fields[code]), markOf(b.fields[code]));
  if (onlyByName && ['address', 'phone'].some(differs)) return false;
  if (a.label && a.label === b.label)
    return isSameName(a.name, b.name) || hasSameFirstName(a.name, b.name);
  // José and José Luis are father and son.
  const countOf = ({ givenName }: Person): number =>
    untitled(givenName ?? '').filter((word) => word.length > 1).length;
  return isSameName(a.name, b.name) && !differ(countOf(a), countOf(b));
}
