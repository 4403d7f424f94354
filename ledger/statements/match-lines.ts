// Lines are stored at once and matched a batch at a time. If whoever began stops, the workflow finishes.
import type { Wanted } from '../dues/dues.js';
import { lockHouseholds } from '../dues/households.js';
import { payDue } from '../dues/pay-due.js';
import { Ledger, type Change, type Reading } from '../records/ledger.js';
import { membersByReference } from '../records/member.js';
import { shareStatements, toLine, waitingFor, type Line } from '../records/statement-line.js';
import { bookedAt, judgeLines, referencesOf } from './judge-lines.js';

// A batch holds its members' locks, so a payment of theirs waits for it.
const LINES_IN_A_BATCH = 25;
const BATCHES_AT_ONCE = 4;

/** Matches whatever lines are unread, until `until`. Gives true when none is left. */
export async function matchUnread(ledger: Ledger, until = Infinity): Promise<boolean> {
  const take = LINES_IN_A_BATCH * BATCHES_AT_ONCE;
  do {
    const reading = await ledger.read();
    const rows = await reading.db.statementLine.findMany({
      where: { doubt: 'unread' },
      orderBy: { number: 'asc' },
      take,
    });
    const batches = await byHousehold(reading, rows.map(toLine));
    await Promise.all(
      batches.map((lines) => ledger.write('statement', (change) => matchBatch(change, lines))),
    );
    if (rows.length < take) return true;
  } while (Date.now() < until);
  return false;
}

/** One household's lines stay together and in order, since each changes what the next can pay. */
async function byHousehold(reading: Reading, lines: Line[]): Promise<Line[][]> {
  const holders = await membersByReference(reading, lines.flatMap(referencesOf));
  const places = new Map<string, number>();
  const batches: Line[][] = [];
  for (const line of lines) {
    const holder = holders.get(referencesOf(line)[0] ?? '');
    const household = holder?.contactId ?? holder?.id ?? line.id;
    const place = places.get(household) ?? places.size % BATCHES_AT_ONCE;
    places.set(household, place);
    (batches[place] ??= []).push(line);
  }
  return batches;
}

async function matchBatch(change: Change, lines: Line[]): Promise<void> {
  const { db } = change;
  await shareStatements(change);
  await lockHolders(change, lines);
  // The API and the workflow may both have taken these lines.
  const ids = lines.map(({ id }) => id);
  await db.$executeRaw`SELECT FROM statement_line WHERE id = ANY(${ids}::uuid[]) ORDER BY id FOR NO KEY UPDATE`;
  const rows = await db.statementLine.findMany({
    where: { id: { in: ids }, doubt: 'unread' },
    orderBy: { number: 'asc' },
  });
  await matchLines(change, rows.map(toLine));
}

/** Money that came before these members were approved. The caller holds the statements' lock. */
export async function matchAgain(change: Change, memberIds: string[]): Promise<void> {
  const rows = await change.db.statementLine.findMany({
    where: {
      doubt: { in: ['not-approved', 'lapsed', 'nothing-due', 'other-amount'] },
      state: 'suggested',
      likely: { hasSome: memberIds },
    },
    orderBy: { number: 'asc' },
  });
  const lines = rows.map(toLine);
  await lockHolders(change, lines);
  await matchLines(change, lines);
}

async function lockHolders(change: Change, lines: Line[]): Promise<void> {
  const holders = await membersByReference(change, lines.flatMap(referencesOf));
  await lockHouseholds(change, [...holders.values()]);
}

async function matchLines(change: Change, lines: Line[]): Promise<void> {
  if (lines.length === 0) return;
  for (const verdict of await judgeLines(change, lines)) {
    const { line } = verdict;
    if (verdict.doubt)
      await change.db.statementLine.update({
        where: { id: line.id },
        data: waitingFor(verdict.doubt, verdict.likely),
      });
    else await payLine(change, line, verdict.memberId, verdict.dues);
  }
}

export async function payLine(
  change: Change,
  line: Line,
  memberId: string,
  dues: (Wanted & { amount: number })[],
): Promise<void> {
  const { id: lineId, currency } = line;
  // The text stays on the line, since it may name others than the member.
  const money = { lineId, currency, method: 'transfer', reference: referencesOf(line)[0] } as const;
  for (const due of dues) await payDue(change, due, { ...money, paidAt: bookedAt(change, line) });
  await change.db.statementLine.update({
    where: { id: lineId },
    data: { state: 'matched', doubt: null, memberId, madePayments: true },
  });
}
