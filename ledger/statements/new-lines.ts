// Sets a file against the lines that are on record. Nothing is stored here.
import { randomUUID } from 'node:crypto';
import { referencesIn } from '../../domain/payments/reference.js';
import { NameIndex, type NamedMember } from '../../domain/statements/name-index.js';
import {
  markFor,
  marksOf,
  payerKeyOf,
  repeatsOf,
  wordingOf,
} from '../../domain/statements/same-line.js';
import type { BankLine, BankStatement } from '../../domain/statements/statement.js';
import type { Reading } from '../records/ledger.js';
import { toLine, waitingFor, type Line } from '../records/statement-line.js';

export interface Sorted {
  key: string;
  /** The money that came in, the earliest first. */
  lines: (Line & { isNew: boolean })[];
}

export async function sortLines(
  reading: Reading,
  { format, lines: all }: BankStatement,
): Promise<Sorted> {
  const marked = all.map(withNameOnce).map((line) => ({ ...line, marks: marksOf(line, format) }));
  const credits = marked
    .filter(({ amount }) => amount > 0)
    .sort((a, b) => a.bookedOn.localeCompare(b.bookedOn));
  const known = await reading.db.statementLine.findMany({
    where: { bookedOn: { in: [...new Set(credits.map(({ bookedOn }) => bookedOn))] } },
    orderBy: { number: 'asc' },
  });
  const repeats = repeatsOf(credits, known.map(toLine));
  const wordings = credits.map(({ party, text }, at) =>
    repeats[at] ? '' : wordingOf({ payer: party, text }),
  );
  const names = await namesIn(reading, wordings);

  const lines = credits.map((line, at) => {
    const [repeat, wording = ''] = [repeats[at], wordings[at]];
    if (repeat) return { ...repeat, isNew: false };
    const { bookedOn, currency, party, text, marks } = line;
    return {
      ...{ id: randomUUID(), number: 0, bookedOn, amount: BigInt(line.amount), currency },
      ...{ payer: party, text, marks, payerKey: payerKeyOf(line), isNew: true },
      ...{ memberId: null, madePayments: false, reversal: null, returned: line.reversal },
      references: referencesIn(wording).sort().join(),
      ...waitingFor('unread', names.find(wording)),
    };
  });
  const keys = marked.map(({ bookedOn, amount, currency, marks }) =>
    markFor(bookedOn, amount, currency, marks),
  );
  return { key: markFor(keys.sort()), lines };
}

function withNameOnce(line: BankLine): BankLine {
  const { party, text } = line;
  return party ? { ...line, text: ` ${text} `.replace(` ${party} `, ' ').trim() } : line;
}

const PAGE = 20_000;

/** One pass over the members for a whole statement, since no index knows which words are names. */
async function namesIn({ db }: Reading, texts: string[]): Promise<NameIndex> {
  const index = new NameIndex(texts);
  for (let after: number | undefined = 0; after !== undefined && texts.some(Boolean);) {
    const members: (NamedMember & { number: number })[] = await db.$queryRaw`
      SELECT id, number, name, family_name AS "familyName" FROM member
      WHERE number > ${after} AND name IS NOT NULL ORDER BY number LIMIT ${PAGE}`;
    for (const member of members) index.add(member);
    after = members[PAGE - 1]?.number;
  }
  return index;
}
