// Whether two rows, or a row and a record, are about one person.
import { fold } from '../people/search.js';
import type { Person } from './person.js';

const TITLES = /^(mr|mrs|ms|miss|mx|dr|prof|rev|sir|herr|frau|mme|dhr|mevr)$/;
const GENERATIONS = /^(jr|jnr|junior|sr|snr|senior|ii|iii|iv)$/;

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
  if (few.toSorted().join() === many.toSorted().join() || few.join('') === many.join(''))
    return true;
  if (few.length === 1) return many.includes(few[0] ?? '');
  let next = 0;
  for (const word of many) if (isSameWord(word, few[next])) next += 1;
  return next >= few.length && isSameWord(few[0], many[0]);
}

/** A surname changes. In a household, it is the first name that differs. */
export function hasSameFirstName(a: string | null, b: string | null): boolean {
  if (!a || !b) return true;
  const first = (name: string): string | undefined => untitled(name.split(',')[1] ?? name)[0];
  // "COLE Mia" and "Cole Sam" show that the surname can stand first.
  const leadsWithSurname = (name: string): boolean => /^\p{Lu}{2,} .*\p{Ll}/u.test(name);
  return (
    (first(a)?.length ?? 0) > 1 &&
    first(a) === first(b) &&
    !leadsWithSurname(a) &&
    !isOtherGeneration(a, b)
  );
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
  if (onlyByName && ['address', 'phone'].some((code) => differ(a.fields[code], b.fields[code])))
    return false;
  return (
    isSameName(a.name, b.name) ||
    (!!a.label && a.label === b.label && hasSameFirstName(a.name, b.name))
  );
}
