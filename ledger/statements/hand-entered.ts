// Payments that staff typed in, which a line may only be showing again.
import type { Household } from '../dues/households.js';
import type { Reading } from '../records/ledger.js';
import { stands, type Payment } from '../records/payment.js';
import type { Line } from '../records/statement-line.js';

export type HandEntered = Payment & { term: { startsAt: Date; endsAt: Date | null } | null };

const DAY_MS = 86_400_000;

export async function readHandEntered(
  { db }: Reading,
  memberIds: string[],
  lines: Line[],
): Promise<Map<string, HandEntered[]>> {
  const earliestDay = lines.map(({ bookedOn }) => bookedOn).sort()[0] ?? '1970-01-01';
  const payments = await db.payment.findMany({
    where: {
      ...{ memberId: { in: memberIds }, source: 'offline', lineId: null, amount: { gt: 0 } },
      paidAt: { gt: new Date(Date.parse(earliestDay) - 32 * DAY_MS) },
    },
    include: { term: { select: { startsAt: true, endsAt: true } } },
    orderBy: { number: 'asc' },
  });
  const byMember = new Map<string, HandEntered[]>();
  for (const payment of payments.filter(stands))
    byMember.set(payment.memberId, [...(byMember.get(payment.memberId) ?? []), payment]);
  return byMember;
}

/** The payment, or the household's payments, that come to just this line's amount at about its time. */
export function twinsOf(
  line: Line,
  memberId: string,
  { members, contactId }: Household,
  entered: Map<string, HandEntered[]>,
): Payment[] {
  const near = members
    .flatMap(({ id }) => entered.get(id) ?? [])
    .filter(({ paidAt, term, currency }) => {
      const length = term?.endsAt ? +term.endsAt - +term.startsAt : Infinity;
      const after = +paidAt - Date.parse(line.bookedOn);
      // A treasurer who catches up leaves today's date on it, but last month's fee is not this month's.
      return (
        currency === line.currency &&
        after > -Math.min(31 * DAY_MS, length / 2) &&
        after < 62 * DAY_MS
      );
    });
  const twin = near.find(
    (each) => each.amount === line.amount && [each.memberId, contactId].includes(memberId),
  );
  if (twin) return [twin];
  return near.length > 1 && near.reduce((sum, { amount }) => sum + amount, 0n) === line.amount
    ? near
    : [];
}
