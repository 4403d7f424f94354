// Money that went out is no line, but may take back one that came in.
import { dayInWords, daysBetween, type Day } from '../../domain/calendar.js';
import { pastLimit } from '../../domain/files/table.js';
import { moneyInWords } from '../../domain/money.js';
import { referencesIn } from '../../domain/payments/reference.js';
import {
  markFor,
  marksOf,
  payerKeyOf,
  wordingOf,
  type Marks,
} from '../../domain/statements/same-line.js';
import type { BankStatement } from '../../domain/statements/statement.js';
import type { Change, Reading } from '../records/ledger.js';
import { lockPayment, stands, updatePayment } from '../records/payment.js';
import { toLine, type Line } from '../records/statement-line.js';

export interface LineReversal {
  line: Line;
  by: NonNullable<Line['reversal']>;
}

/** All that is kept of one whose line is not found, since a statement that holds it may yet come. */
interface Debit {
  bookedOn: Day;
  amount: number;
  currency: string;
  references: string;
  marks: Marks;
  payerKey: string | null;
  hasParty: boolean;
  reversal: boolean;
  /** The same in every statement that holds it. */
  key: string;
}

const MOST_REVERSALS = 2000;

function debitsIn({ format, lines }: BankStatement): Debit[] {
  const counts = new Map<string, number>();
  const debits = lines.flatMap((line) => {
    const { bookedOn, amount, currency, party, text, reversal } = line;
    if (amount >= 0) return [];
    const references = referencesIn(wordingOf({ payer: party, text }))
      .sort()
      .join();
    if (!reversal && !references) return [];
    const marks = marksOf(line, format);
    const alike = markFor(bookedOn, amount, currency, marks.who);
    counts.set(alike, (counts.get(alike) ?? 0) + 1);
    return {
      ...{ bookedOn, amount, currency, references, marks, reversal },
      ...{ payerKey: payerKeyOf(line), hasParty: !!party, key: `${alike}/${counts.get(alike)}` },
    };
  });
  if (debits.length > MOST_REVERSALS)
    throw pastLimit(
      'too_many_reversals',
      'The statement has',
      MOST_REVERSALS,
      'lines that take money back',
    );
  return debits;
}

/** Those of earlier statements that may be for one of these lines. */
async function debitsKept({ db }: Reading, fresh: Line[]): Promise<Debit[]> {
  const [first] = fresh.map(({ bookedOn }) => bookedOn).sort();
  if (!first) return [];
  const rows = await db.$queryRaw<{ debit: Debit }[]>`
    SELECT debit FROM statement, jsonb_array_elements(debits) AS debit
    WHERE debit->>'bookedOn' >= ${first} ORDER BY number`;
  return rows.map(({ debit }) => debit);
}

/** `fresh` are the file's own lines that are not yet stored. Nothing is stored here. */
export async function findReversals(
  reading: Reading,
  file: BankStatement,
  fresh: Line[],
): Promise<{ reversals: LineReversal[]; unplaced: Debit[]; notes: string[] }> {
  const { db } = reading;
  const own = new Map(debitsIn(file).map((debit) => [debit.key, debit]));
  const kept = (await debitsKept(reading, fresh)).map((debit) => [debit.key, debit] as const);
  const debits = [...new Map([...kept, ...own]).values()];
  const stored =
    debits.length === 0
      ? []
      : await db.statementLine.findMany({
          where: {
            OR: [
              {
                references: {
                  in: [...new Set(debits.flatMap(({ references }) => references || []))],
                },
              },
              {
                amount: {
                  in: [
                    ...new Set(
                      debits.flatMap(({ references, amount }) => (references ? [] : -amount)),
                    ),
                  ],
                },
              },
            ],
          },
          orderBy: [{ bookedOn: 'asc' }, { number: 'asc' }],
        });
  const piles = new Map<string, Line[]>();
  for (const line of [...stored.map(toLine), ...fresh]) {
    for (const references of new Set([line.references, ''])) {
      const key = [line.amount, line.currency, references].join();
      const pile = piles.get(key) ?? [];
      piles.set(key, pile);
      pile.push(line);
    }
  }

  const [reversals, unplaced]: [LineReversal[], Debit[]] = [[], []];
  const taken = new Set<Line>();
  for (const debit of debits) {
    const { bookedOn, amount, currency, references, marks, payerKey, key } = debit;
    const pile = piles.get([-amount, currency, references].join()) ?? [];
    if (pile.some(({ reversal }) => reversal?.key === key)) continue;

    const open = pile.filter(
      (line) =>
        !line.reversal &&
        !taken.has(line) &&
        line.bookedOn <= bookedOn &&
        daysBetween(line.bookedOn, bookedOn) <= 400,
    );
    const line =
      open.findLast((each) => marks.id && each.marks.id === marks.id) ??
      open.findLast(
        (each) =>
          references ||
          (payerKey && each.payerKey === payerKey) ||
          (marks.who && each.marks.who === marks.who),
      ) ??
      (open.length === 1 && !debit.hasParty ? open[0] : undefined);
    if (line) {
      taken.add(line);
      reversals.push({ line, by: { on: bookedOn, key } });
    } else if (own.has(key)) unplaced.push(debit);
  }
  const notes = unplaced
    .filter(({ reversal }) => reversal)
    .slice(0, 20)
    .map(
      ({ amount, currency, bookedOn }) =>
        `The bank took back ${moneyInWords(-amount, currency)} on ${dayInWords(bookedOn)}, and Tenure cannot tell which line that was. Look for its payment, and void it.`,
    );
  return { reversals, unplaced, notes };
}

export async function storeReversal(change: Change, { line, by }: LineReversal): Promise<void> {
  const { db } = change;
  const waits = line.state !== 'matched' && line.doubt !== 'unread';
  await db.statementLine.update({
    where: { id: line.id },
    data: { reversal: by, ...(waits && { doubt: 'taken-back' }) },
  });
  for (const { id } of await db.payment.findMany({ where: { lineId: line.id } })) {
    const payment = await lockPayment(change, id);
    // Staff have already dealt with one that is void or refunded.
    if (stands(payment))
      await updatePayment(
        change,
        payment,
        { flag: 'taken_back' },
        { action: 'payment.flagged', reason: 'A bank statement shows it going out again' },
      );
  }
}
