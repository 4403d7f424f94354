// A line counts once, however many statements hold it. Two equal lines on one day are two.
import { createHash } from 'node:crypto';
import type { Day } from '../calendar.js';
import { gist } from '../files/cells.js';
import { referencesIn } from '../payments/reference.js';
import type { BankLine } from './statement.js';

/** What a line is known again by. They are hashes, so they can stay when its text is erased. */
export interface Marks {
  format: string;
  account: string | null;
  id: string | null;
  text: string;
  /** Its references, or else its payer: what stays the same from one format to another. */
  who: string | null;
}

export interface Marked {
  bookedOn: Day;
  amount: number | bigint;
  currency: string;
  marks: Marks;
}

export function markFor(...parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('base64url').slice(0, 22);
}

export function wordingOf({ payer, text }: { payer: string | null; text: string | null }): string {
  return [payer, text].filter(Boolean).join(' · ');
}

export function marksOf({ account, bankId, party, text }: BankLine, format: string): Marks {
  const wording = wordingOf({ payer: party, text });
  const who = referencesIn(wording).sort().join() || gist(party ?? '');
  return {
    format,
    account: account && markFor(gist(account)),
    id: bankId && markFor(bankId),
    text: markFor(gist(wording)),
    who: who ? markFor(who) : null,
  };
}

/** Banks write one payer's name alike each time, but not every format has their account. */
export function payerKeyOf({ party, partyAccount, text }: BankLine): string | null {
  // A standing order's text changes only in its dates and numbers.
  const known = gist(partyAccount ?? party ?? '') || gist(text).replace(/\d/g, '');
  return known ? markFor(known) : null;
}

/** For each of `fresh`, the one of `known` that it repeats. None is taken twice. */
export function repeatsOf<Known extends Marked>(
  fresh: Marked[],
  known: Known[],
): (Known | undefined)[] {
  const found = Array<Known | undefined>(fresh.length).fill(undefined);
  const taken = new Set<Known>();
  for (const mark of ['id', 'text', 'who'] as const) {
    const keyOf = ({ bookedOn, amount, currency, marks }: Marked): string =>
      [bookedOn, amount, currency, marks[mark]].join();
    // By source too, so that thousands of equal lines which cannot be repeats are passed over at once.
    const piles = new Map<string, Map<string, Known[]>>();
    for (const line of known.toReversed()) {
      if (taken.has(line) || !line.marks[mark]) continue;
      const { format, account, id } = line.marks;
      const source = [format, account, !id].join();
      const sources = piles.get(keyOf(line)) ?? new Map<string, Known[]>();
      piles.set(keyOf(line), sources.set(source, sources.get(source) ?? []));
      sources.get(source)?.push(line);
    }
    for (const [at, line] of fresh.entries()) {
      if (found[at]) continue;
      const same = [...(piles.get(keyOf(line))?.values() ?? [])]
        .find(([other]) => other && mayRepeat(line.marks, other.marks, mark))
        ?.pop();
      if (same) taken.add((found[at] = same));
    }
  }
  return found;
}

function mayRepeat(one: Marks, other: Marks, by: keyof Marks): boolean {
  if (one.format !== other.format) return by !== 'id';
  if (one.account && other.account && one.account !== other.account) return false;
  return by === 'id' || (by === 'text' && !(one.id && other.id));
}
