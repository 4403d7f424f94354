// A member's payment reference, which `payment_reference_of` in the migrations makes.
import { mod97 } from '../check-digits.js';

const SPACE = '[\\s\\p{Pd}\\p{Format}]*';
const digits = (count: number): string => `(?:${SPACE}\\d){${count}}`;
const OURS = new RegExp(`R${SPACE}F${digits(2)}(?:${digits(8)}|${SPACE}A${digits(11)})`, 'gu');

const compact = (text: string): string => text.replace(/[^A-Z\d]/g, '');
const plain = (text: string): string => text.normalize('NFKC').toUpperCase();

/** The valid references in a text, whatever their case and spacing and whatever stands around them. */
export function referencesIn(written: string): string[] {
  const text = plain(written);
  const found = [...text.matchAll(OURS)].flatMap(({ 0: match, index }) => {
    const reference = compact(match);
    const goesOn = reference === match ? /^\d*/ : /^[\d ]*/;
    const rest = compact(goesOn.exec(text.slice(index + match.length))?.[0] ?? '');
    // Another creditor's longer reference can start with one of ours.
    return mod97(reference) === 1 && !(rest && mod97(reference + rest) === 1) ? reference : [];
  });
  return [...new Set(found)];
}

/** The member numbers in what looks like a reference, perhaps with a slip or without its zeros. */
export function numbersInReferences(written: string): number[] {
  return [...plain(written).matchAll(/RF ?\d\d((?: ?\d){1,9})/g)].flatMap(([, rest = '']) =>
    [rest.split(' ').find(Boolean), compact(rest).slice(0, 8), compact(rest)].map(Number),
  );
}
