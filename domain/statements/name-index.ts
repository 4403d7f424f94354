// Finds members' names in what a bank has made of them: "MR A LOVELACE", "MUELLER, JOERG".
import { fold } from '../people/search.js';
import { likeliest, type Clue, type Likely } from './doubts.js';

export interface NamedMember {
  id: string;
  name: string | null;
  familyName: string | null;
}

// A commoner name than this points to nobody.
const MOST_NAMESAKES = 3;

/** Banks spell ü as u or as ue, so both become u. */
export function nameWordsOf(text: string): string[] {
  return (
    fold(text)
      .replace(/(?<=[aou])e/g, '')
      .match(/\p{L}+/gu) ?? []
  );
}

const TITLE = /^(mr|mrs|ms|miss|dr|prof|herr|frau|mme)$/;

export class NameIndex {
  private readonly entries = new Map<string, string[]>();
  private readonly words: Set<string>;

  /** Only members whose family name is in one of `texts` are kept. */
  constructor(texts: string[]) {
    this.words = new Set(texts.flatMap(nameWordsOf));
  }

  add({ id, name, familyName }: NamedMember): void {
    const words = nameWordsOf(name ?? '').filter((word) => !TITLE.test(word));
    const written = familyName ?? (name?.includes(',') ? name.split(',')[0] : null);
    const family = (written ? nameWordsOf(written) : words).at(-1);
    if (!family || family.length < 2 || !this.words.has(family)) return;
    const given = words.find((word) => word !== family) ?? '';
    for (const key of [family, `${family} ${given.charAt(0)}`, `${family}, ${given}`]) {
      const entries = this.entries.get(key) ?? [];
      if (entries.length <= MOST_NAMESAKES) entries.push(id);
      this.entries.set(key, entries);
    }
  }

  /** The best kind of clue that the text has. */
  find(text: string): Likely[] {
    const words = nameWordsOf(text).filter((word) => !TITLE.test(word));
    const found: Likely[] = [];
    const look = (key: string, clue: Clue): void => {
      const entries = this.entries.get(key) ?? [];
      if (clue === 'name' || entries.length <= MOST_NAMESAKES)
        found.push(...entries.map((memberId) => ({ memberId, clue })));
    };
    for (const [at, word] of words.entries()) {
      if (!this.entries.has(word)) continue;
      for (const near of words.slice(Math.max(at - 3, 0), at + 3)) {
        if (near.length === 1) look(`${word} ${near}`, 'initial');
        else look(`${word}, ${near}`, 'name');
      }
      if (word.length > 2) look(word, 'family-name');
    }
    const sure = found.filter(({ clue }) => clue !== 'family-name');
    return likeliest(sure.length > 0 ? sure : found);
  }
}
