// Decides lines in their order. A preview stops here; recording goes on to pay what was decided.
import { takesPayment } from '../../domain/applications/application.js';
import { addToDay, dayOf, startOfDay } from '../../domain/calendar.js';
import { numbersInReferences } from '../../domain/payments/reference.js';
import { likeliest, MOST_LIKELY, type Doubt, type Likely } from '../../domain/statements/doubts.js';
import { wordingOf } from '../../domain/statements/same-line.js';
import { settledBy } from '../../domain/statements/settles.js';
import { isCurrent } from '../dues/bills.js';
import { duesOf, notePaid, type Due } from '../dues/dues.js';
import { readHouseholds, type Household } from '../dues/households.js';
import type { Reading } from '../records/ledger.js';
import { isGone, membersByReference, type Member } from '../records/member.js';
import { likelyOf, type Line } from '../records/statement-line.js';
import { readHandEntered, twinsOf } from './hand-entered.js';

export type Verdict = { line: Line } & (
  { memberId: string; dues: Due[]; doubt?: never } | { doubt: Doubt; likely: Likely[] }
);

export function bookedAt({ config }: Reading, { bookedOn }: Line): Date {
  return startOfDay(bookedOn, config.organisation.timeZone);
}

export function referencesOf({ references }: Line): string[] {
  return references.split(',').filter(Boolean);
}

/** `households` are as they stand after the lines judged so far, and are added to. */
export async function judgeLines(
  reading: Reading,
  lines: Line[],
  households = new Map<string, Household>(),
): Promise<Verdict[]> {
  const { currency, timeZone } = reading.config.organisation;
  const holders = await membersByReference(reading, lines.flatMap(referencesOf));
  const unread = [...holders.values()].filter(({ id }) => !households.has(id));
  for (const entry of await readHouseholds(reading, unread)) households.set(...entry);
  const people = [...holders.values()].flatMap(({ id }) => households.get(id)?.members ?? []);
  const entered = await readHandEntered(
    reading,
    people.map(({ id }) => id),
    lines,
  );
  const otherClues = await readClues(reading, lines);
  // The bank may be a time zone ahead.
  const tomorrow = addToDay(dayOf(reading.now, timeZone), 'P1D');

  function decide(line: Line, members: Member[]): Due[] | Doubt {
    const [member] = members;
    const household = member && households.get(member.id);
    const count = referencesOf(line).length;
    if (line.reversal) return 'taken-back';
    if (line.returned) return 'returned';
    if (line.bookedOn > tomorrow) return 'in-future';
    if (line.currency !== currency) return 'other-currency';
    if (count !== 1) return count === 0 ? 'no-reference' : 'several-references';
    if (!member || !household) return 'unknown-reference';
    if (isGone(member)) return 'member-left';
    if (twinsOf(line, member.id, household, entered).length > 0) return 'entered-by-hand';

    const at = bookedAt(reading, line);
    const all = duesOf(reading, household, at);
    const dues = settledBy(Number(line.amount), member.id, all, (due) => isCurrent(due, at));
    if (dues) return dues;
    if (household.applications.some(({ state }) => state === 'awaiting-approval'))
      return 'not-approved';
    if (all.some(({ amount }) => amount > 0)) return 'other-amount';
    if (
      household.applications.some(
        (each) => each.since <= at && takesPayment(each, at) && each.state === 'lapsed',
      )
    )
      return 'lapsed';
    return member.left ? 'member-left' : 'nothing-due';
  }

  return lines.map((line) => {
    const members = referencesOf(line)
      .flatMap((each) => holders.get(each) ?? [])
      .filter(({ erasedAt }) => !erasedAt);
    const dues = decide(line, members);
    if (typeof dues === 'string') {
      const named = members.map(({ id }) => ({ memberId: id, clue: 'reference' }) as const);
      const others = [...otherClues(line), ...likelyOf(line)];
      // Beside a reference, a family name alone is only noise.
      const worth = others.filter(({ clue }) => named.length === 0 || clue !== 'family-name');
      return { line, doubt: dues, likely: likeliest([...named, ...worth]) };
    }
    const memberId = members[0]?.id ?? '';
    const household = households.get(memberId);
    for (const due of dues) if (household) notePaid(household, due);
    return { line, memberId, dues };
  });
}

/** Whom each payer has paid for before, and whose number a mistyped reference has. */
async function readClues({ db }: Reading, lines: Line[]): Promise<(line: Line) => Likely[]> {
  const numbersIn = (line: Line): number[] =>
    line.references ? [] : numbersInReferences(wordingOf(line));
  const numbered = await db.member.findMany({
    where: { number: { in: lines.flatMap(numbersIn) }, erasedAt: null },
    select: { id: true, number: true, mergedIntoId: true },
  });
  const earlier = await db.statementLine.groupBy({
    by: ['payerKey', 'memberId'],
    where: {
      payerKey: { in: lines.flatMap(({ payerKey }) => payerKey ?? []) },
      memberId: { not: null },
    },
  });
  const paidFor = new Map<string | null, Likely[]>();
  for (const { payerKey, memberId } of earlier) {
    const likely = paidFor.get(payerKey) ?? [];
    if (memberId && likely.length <= MOST_LIKELY)
      paidFor.set(payerKey, [...likely, { memberId, clue: 'payer' }]);
  }
  return (line) => {
    const [known = [], numbers] = [paidFor.get(line.payerKey), numbersIn(line)];
    return [
      // One that has paid for many is a bank's own wording, such as "Cheque paid in".
      ...(known.length > MOST_LIKELY ? [] : known),
      ...numbered
        .filter(({ number }) => numbers.includes(number))
        .map(({ id, mergedIntoId }) => ({ memberId: mergedIntoId ?? id, clue: 'number' }) as const),
    ];
  };
}
