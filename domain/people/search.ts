const LETTERS: Partial<Record<string, string>> = {
  ...{ ø: 'o', ł: 'l', đ: 'd', ð: 'd', ı: 'i', ς: 'σ' },
  ...{ ß: 'ss', æ: 'ae', œ: 'oe', þ: 'th' },
};

/** Without case, accents or apostrophes. The database has its twin, `fold_for_search`. */
export function fold(text: string): string {
  return text
    .replaceAll('´', '')
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase()
    .replace(/['`‘’ʼʻ′]/g, '')
    .replace(/[^\0-\x7f]/g, (letter) => LETTERS[letter] ?? letter);
}

const MOST_WORDS = 8;

/** "Lovelace, Ada" has two. */
export function wordsOf(search: string): string[] {
  return [...new Set(fold(search).split(/[\s,]+/))].filter(Boolean).slice(0, MOST_WORDS);
}

/** If it could be a phone number: the digits that it has both with its country's code and without. */
export function digitsOf(search: string): string | null {
  const digits = search.replace(/\D/g, '').replace(/^0+/, '');
  if (!/^[+\d\s()./-]+$/.test(search) || digits.length < 5) return null;
  // A country's code has up to three digits, and some write a 0 after it.
  return digits.length > 9 ? digits.slice(-Math.min(digits.length - 3, 8)) : digits;
}
