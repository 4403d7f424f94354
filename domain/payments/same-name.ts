const TITLES = new Set('mr mrs ms miss mx dr prof rev sir'.split(' '));

/** Whether two names could be one person's: "A. Lovelace" is "Lovelace, Ada", and "Ben Lovelace" is not. */
export function couldBeSameName(one: string, other: string): boolean {
  const [shorter = [], longer = []] = [one, other].map(wordsOf).sort((a, b) => a.length - b.length);
  const unmatched = [...longer];
  // Whole words first, so that an initial does not take the surname.
  return shorter
    .toSorted((a, b) => b.length - a.length)
    .every((word) => {
      const exact = unmatched.indexOf(word);
      const at =
        exact >= 0
          ? exact
          : unmatched.findIndex((each) => each.startsWith(word) || word.startsWith(each));
      return at >= 0 && unmatched.splice(at, 1).length > 0;
    });
}

function wordsOf(name: string): string[] {
  const plain = name
    .normalize('NFKD')
    .replace(/[\p{Mark}'’]/gu, '')
    .toLowerCase();
  return (plain.match(/[\p{L}\p{N}]+/gu) ?? []).filter((word) => !TITLES.has(word));
}
