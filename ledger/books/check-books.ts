// The books check, from the ledger as it is now, a batch of holders at a time.
import type { Setting } from '../../domain/books/account.js';
import { checkAccount } from '../../domain/books/check.js';
import { keyOf, type Finding } from '../../domain/books/finding.js';
import { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import type { Window } from '../records/lists.js';
import { readAccounts, type StoredAccount } from './read-accounts.js';

// Small, since whatever else the process has to do waits while a batch is worked through.
const BATCH = 50;

export interface Holder {
  id: string;
  number: number;
}

export interface Checked {
  account: StoredAccount;
  /** Without those that were dismissed. */
  findings: Finding[];
}

export function settingOf({ now, config }: Reading): Setting {
  return { now, plans: config.plans, currency: config.organisation.currency };
}

/** The next batch after a member's number: of everyone, or of those whose books are marked. */
export function nextHolders(
  { db }: Reading,
  { after, direction }: Omit<Window, 'take'>,
  among: 'all' | 'marked' = 'all',
): Promise<Holder[]> {
  const marked = Prisma.sql`AND id = ANY(ARRAY(SELECT member_id FROM books_mark))`;
  return db.$queryRaw<Holder[]>`
    SELECT id, number FROM member
    WHERE number > ${after.gt ?? -1}::bigint AND number < ${after.lt ?? 2 ** 31}::bigint
      ${among === 'marked' ? marked : Prisma.empty}
    ORDER BY number ${Prisma.raw(direction)} LIMIT ${BATCH}`;
}

/** Gives only the holders that have findings, by id. */
export async function checkHolders(reading: Reading, ids: string[]): Promise<Map<string, Checked>> {
  const setting = settingOf(reading);
  const all = (await readAccounts(reading, ids)).map((account) => ({
    account,
    findings: checkAccount(account, setting),
  }));
  const keys = all.flatMap(({ findings }) => findings.map(keyOf));
  const checked = new Map<string, Checked>();
  if (keys.length === 0) return checked;

  const rows = await reading.db.$queryRaw<{ key: string }[]>`
    SELECT key FROM books_dismissal WHERE key = ANY(${keys})`;
  const dismissed = new Set(rows.map(({ key }) => key));
  for (const { account, findings } of all) {
    const open = findings.filter((finding) => !dismissed.has(keyOf(finding)));
    if (open.length > 0) checked.set(account.holder.id, { account, findings: open });
  }
  return checked;
}

export function countIn(checked: Map<string, Checked>): number {
  return [...checked.values()].reduce((sum, { findings }) => sum + findings.length, 0);
}

export async function countFindings(reading: Reading): Promise<number> {
  for (let [count, gt] = [0, -1]; ;) {
    const holders = await nextHolders(reading, { after: { gt }, direction: 'asc' });
    const last = holders.at(-1);
    if (!last) return count;
    count += countIn(
      await checkHolders(
        reading,
        holders.map(({ id }) => id),
      ),
    );
    gt = last.number;
  }
}
