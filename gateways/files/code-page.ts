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
const NOT_LATIN = /^(windows-(125[1356]|874)|KOI8-R|Shift_JIS|GB18030|Big5|EUC-)/i;
// The detector names the ISO page where the Windows page that people have is nearly the same.
const WINDOWS_TWINS: Record<string, string> = {
  'ISO-8859-7': 'windows-1253',
  'ISO-8859-8': 'windows-1255',
};

export function likeliestCodePage(words: Buffer[]): string {
  const foreign = words.filter((word) =>
    /[\x80-\xff]{4}|^[\x80-\xff]{3}/.test(word.toString('latin1')),
  );
  if (foreign.length * 3 > words.length) {
    const sample = Buffer.concat(foreign.flatMap((word) => [word, Buffer.from(' ')]));
    const names = analyse(sample).map(({ name }) => WINDOWS_TWINS[name] ?? name);
    const likely = names.filter((name) => NOT_LATIN.test(name) && iconv.encodingExists(name));
    return best([...likely, 'windows-1251'], (name) => count(words, name, isOneScript));
  }
  return best(Object.keys(ALPHABETS), (name) => {
    const alphabets = ALPHABETS[name as keyof typeof ALPHABETS];
    return count(words, name, (word) => alphabets.some((letters) => isSpelt(word, letters)));
  });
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
  return hasUsualCase(word) && /^[\p{L}\p{M} -~]+$/u.test(word) && !/[\uff61-\uff9f]/.test(word);
}

function hasUsualCase(word: string): boolean {
  return !/\p{Ll}(?![A-Z])\p{Lu}/u.test(word);
}
