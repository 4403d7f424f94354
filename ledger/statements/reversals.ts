// Money that went out is not kept, but may take back a line that came in.
import { dayInWords, daysBetween } from '../../domain/calendar.js';
import { pastLimit } from '../../domain/files/table.js';
import { moneyInWords } from '../../domain/money.js';
import { referencesIn } from '../../domain/payments/reference.js';
import { markFor, marksOf, payerKeyOf, wordingOf } from '../../domain/statements/same-line.js';
import type { BankStatement } from '../../domain/statements/statement.js';
import type { Change, Reading } from '../records/ledger.js';
import { lockPayment, stands, updatePayment } from '../records/payment.js';
import { toLine, type Line } from '../records/statement-line.js';

export interface LineReversal {
  line: Line;
  by: NonNullable<Line['reversal']>;
}

const MOST_REVERSALS = 2000;

/** `fresh` are the file's own lines that are not yet stored. Nothing is stored here. */
export async function findReversals(
  { db }: Reading,
  { format, lines }: BankStatement,
  fresh: Line[],
): Promise<{ reversals: LineReversal[]; notes: string[] }> {
  const debits = lines
    .filter(({ amount }) => amount < 0)
    .map((debit) => ({
      ...debit,
      references: referencesIn(wordingOf({ payer: debit.party, text: debit.text }))
        .sort()
        .join(),
    }))
    .filter(({ reversal, references }) => reversal || references);
  if (debits.length > MOST_REVERSALS)
    throw pastLimit(
      'too_many_reversals',
      'The statement has',
      MOST_REVERSALS,
      'lines that take money back',
    );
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

  const [reversals, notes, counts]: [LineReversal[], string[], Map<string, number>] = [
    [],
    [],
    new Map<string, number>(),
  ];
  const taken = new Set<Line>();
  for (const debit of debits) {
    const { bookedOn, amount, currency, references } = debit;
    const marks = marksOf(debit, format);
    const alike = markFor(bookedOn, amount, currency, marks.who);
    counts.set(alike, (counts.get(alike) ?? 0) + 1);
    const key = `${alike}/${counts.get(alike)}`;
    const pile = piles.get([-amount, currency, references].join()) ?? [];
    if (pile.some(({ reversal }) => reversal?.key === key)) continue;

    const open = pile.filter(
      (line) =>
        !line.reversal &&
        !taken.has(line) &&
        line.bookedOn <= bookedOn &&
        daysBetween(line.bookedOn, bookedOn) <= 400,
    );
    const payerKey = payerKeyOf(debit);
    const line =
      open.findLast((each) => marks.id && each.marks.id === marks.id) ??
      open.findLast(
        (each) =>
          references ||
          (payerKey && each.payerKey === payerKey) ||
          (marks.who && each.marks.who === marks.who),
      ) ??
      (open.length === 1 && !debit.party ? open[0] : undefined);
    if (line) {
      taken.add(line);
      reversals.push({ line, by: { on: bookedOn, key } });
    } else if (debit.reversal)
      notes.push(
        `The bank took back ${moneyInWords(-amount, currency)} on ${dayInWords(bookedOn)}, and Tenure cannot tell which line that was. Look for its payment, and void it.`,
      );
  }
  return { reversals, notes: notes.slice(0, 20) };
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
