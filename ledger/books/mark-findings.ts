import type { Reading } from '../records/ledger.js';
import { checkHolders, countIn, nextHolders } from './check-books.js';

export interface BooksProgress {
  /** The number of the last member who was checked. Null when all have been. */
  after: number | null;
  report: { members: number; findings: number };
}

export const BOOKS_NOT_BEGUN: BooksProgress = { after: -1, report: { members: 0, findings: 0 } };

/** One batch of the daily check. It leaves marks on just those holders who have findings. */
export async function markFindings(
  reading: Reading,
  { after, report }: BooksProgress & { after: number },
): Promise<BooksProgress> {
  const { db } = reading;
  const holders = await nextHolders(reading, { after: { gt: after }, direction: 'asc' });
  const ids = holders.map(({ id }) => id);
  // Read first, so that the mark of a change which commits meanwhile stays.
  const old = await db.booksMark.findMany({ where: { memberId: { in: ids } } });
  const checked = await checkHolders(reading, ids);
  if (checked.size > 0)
    await db.booksMark.createMany({ data: [...checked.keys()].map((memberId) => ({ memberId })) });
  if (old.length > 0)
    await db.$executeRaw`DELETE FROM books_mark WHERE id = ANY(${old.map(({ id }) => id)}::bigint[])`;
  return {
    after: holders.at(-1)?.number ?? null,
    report: { members: report.members + ids.length, findings: report.findings + countIn(checked) },
  };
}
