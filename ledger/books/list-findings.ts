import { keyOf, type Finding } from '../../domain/books/finding.js';
import type { Reading } from '../records/ledger.js';
import {
  badCursor,
  listingOf,
  windowOf,
  type Listing,
  type ListRequest,
} from '../records/lists.js';
import { checkHolders, nextHolders } from './check-books.js';
import type { StoredAccount } from './read-accounts.js';
import { idOfFinding, remedyFor } from './settle-finding.js';

export interface ListedFinding extends Finding {
  id: string;
  cursor: string;
  canRetry: boolean;
}

/**
 * By the holder's number. For "Needs attention" it looks only at books that are marked, and leaves
 * out what that list has already.
 */
export async function listFindings(
  reading: Reading,
  page: ListRequest,
  among: 'all' | 'marked' = 'all',
): Promise<Listing<ListedFinding>> {
  const [, number, lastKey = ''] = /^(\d+)\.(.+)$/.exec(page.cursor ?? '') ?? [];
  if (page.cursor !== undefined && !number) throw badCursor();
  const { direction, take } = windowOf({ ...page, cursor: number });
  const step = direction === 'asc' ? 1 : -1;
  const order = (a: string, b: string): number => step * (a < b ? -1 : Number(a > b));
  const found: { account: StoredAccount; finding: Finding; cursor: string }[] = [];

  // The page before may have ended among one holder's findings.
  let from = number === undefined ? undefined : Number(number) - step;
  while (found.length < take) {
    const after = step > 0 ? { gt: from } : { lt: from };
    const holders = await nextHolders(reading, { after, direction }, among);
    if (holders.length === 0) break;
    const checked = await checkHolders(
      reading,
      holders.map(({ id }) => id),
    );
    for (const holder of holders) {
      from = holder.number;
      const theirs = checked.get(holder.id);
      if (!theirs) continue;
      for (const finding of theirs.findings.sort((a, b) => order(keyOf(a), keyOf(b)))) {
        const isListed = holder.number === Number(number) && order(keyOf(finding), lastKey) <= 0;
        if (isListed || (among === 'marked' && finding.flagged)) continue;
        found.push({ account: theirs.account, finding, cursor: `${from}.${keyOf(finding)}` });
      }
    }
  }
  const { data, nextCursor } = listingOf(found, page, ({ cursor }) => cursor);
  return {
    data: data.map(({ account, finding, cursor }) => ({
      ...finding,
      id: idOfFinding(account, finding),
      cursor,
      canRetry: remedyFor(reading, account, finding) !== undefined,
    })),
    nextCursor,
  };
}
