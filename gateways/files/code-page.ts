// Chooses a code page for text that names none. The choice is always reported.
import { analyse } from 'chardet';
import iconv from 'iconv-lite';

// A detector made for prose misjudges a few names, so each reading is scored by whether its
// words could be spelt in one language. The earlier page wins a tie.
const WESTERN = [
  'äöüßé',
  'àâæçéèêëîïôœùûüÿ',
  'áéíñóúü',
  'áàâãçéêíóôõú',
  'àèéìòù',
  'åäöéü',
  'æøåéü',
  'áðéíóúýþæö',
  'äöõüšž',
];
const ALPHABETS = {
  'windows-1252': WESTERN,
  'windows-1250': ['ąćęłńóśźż', 'áčďéěíňóřšťúůýžäľĺôŕ', 'áéíóöőúüű', 'čćđšž', 'ăâîşţ', 'äöüß'],
  'windows-1254': ['çğıİöşüâ'],
  'windows-1257': ['ąčęėįšųūž', 'āčēģīķļņšūž'],
  macintosh: WESTERN,
  cp850: WESTERN,
};
// The bytes of each page's everyday characters. Korean's lie within Chinese's, so it goes first.
const TWO_BYTE_PAGES = {
  cp949: /^([ -~]|[\xb0-\xc8][\xa1-\xfe])+$/,
  gbk: /^([ -~]|[\xb0-\xd7][\xa1-\xfe])+$/,
  Shift_JIS: /^([ -~]|[\x81-\x83\x88-\x98][\x40-\xfc])+$/,
  Big5: /^([ -~]|[\xa4-\xc6][\x40-\x7e\xa1-\xfe])+$/,
};
const OTHER_SCRIPTS = ['windows-1251', 'windows-1253', 'windows-1255', 'windows-1256'];
// The detector names the ISO page where the Windows page that people have is nearly the same.
const WINDOWS_TWINS: Record<string, string> = {
  'ISO-8859-7': 'windows-1253',
  'ISO-8859-8': 'windows-1255',
};

export function likeliestCodePage(words: Buffer[]): string {
  const notLatin = /[\x80-\xff]{4}|^[\x80-\xff]{3}|^([\x81-\x9f\xa4-\xc6].){2,}$/;
  const foreign = words.filter((word) => notLatin.test(word.toString('latin1')));
  return foreign.length * 3 > words.length ? likeliestScript(words) : likeliestLatin(words);
}

function likeliestScript(words: Buffer[]): string {
  const sample = Buffer.concat(words.flatMap((word) => [word, Buffer.from(' ')]));
  const detected = analyse(sample).map(({ name }) => WINDOWS_TWINS[name] ?? name);
  const alphabetic = [...detected.filter((name) => OTHER_SCRIPTS.includes(name)), ...OTHER_SCRIPTS];
  return best([...Object.keys(TWO_BYTE_PAGES), ...alphabetic], (name) => {
    const bytes = TWO_BYTE_PAGES[name as keyof typeof TWO_BYTE_PAGES] as RegExp | undefined;
    if (bytes) return count(words, 'latin1', (word) => bytes.test(word));
    // In a script that has capitals, a name starts with one; chance seldom arranges that.
    const capitalised = count(words, name, (word) => /^\p{Lu}\p{Ll}+$/u.test(word));
    const small = count(words, name, (word) => /^\p{Ll}+$/u.test(word));
    return count(words, name, isOneScript) + capitalised / 2 - small / 4;
  });
}

function likeliestLatin(words: Buffer[]): string {
  return best(Object.keys(ALPHABETS), (name) => spelt(words, name));
}

function spelt(words: Buffer[], name: string): number {
  const alphabets = ALPHABETS[name as keyof typeof ALPHABETS];
  return count(words, name, (word) => alphabets.some((letters) => isSpelt(word, letters)));
}

function best(names: string[], score: (name: string) => number): string {
  const scores = names.map(score);
  return names[scores.indexOf(Math.max(...scores))] ?? 'windows-1252';
}

function count(words: Buffer[], name: string, fits: (word: string) => boolean): number {
  return words.filter((word) => fits(iconv.decode(word, name))).length;
}

function isSpelt(word: string, alphabet: string): boolean {
  const letters = alphabet + alphabet.toUpperCase();
  const marks = /(?<!\p{L})[€£«“„°]|[€»”°…](?!\p{L})|[’–—\u00a0]/gu;
  const plain = [...word.replace(marks, '')];
  return hasUsualCase(word) && plain.every((sign) => sign <= '~' || letters.includes(sign));
}

function isOneScript(word: string): boolean {
  return hasUsualCase(word) && /^[\p{L}\p{M} -~]+$/u.test(word);
}

function hasUsualCase(word: string): boolean {
  return !/\p{Ll}(?![A-Z])\p{Lu}/u.test(word);
}
