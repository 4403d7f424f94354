// A change of plan is priced by the days that its term had left. A correction can move that term.
import { latest } from '../../domain/calendar.js';
import { asJson, type Change, type Reading } from '../records/ledger.js';
import { asEnteredOf, stands, updatePayment } from '../records/payment.js';

type DaysLeft = Map<string, number>;

const UNEVEN_DAYS = 3;
const FLAG = 'priced_for_other_days';

/** For each of a holder's changes of plan, by the payment that would carry its flag. */
export async function daysLeftAtChanges({ db }: Reading, memberId: string): Promise<DaysLeft> {
  const rows = await db.planChange.findMany({
    where: { term: { memberId, origin: 'paid' } },
    include: { term: { include: { payments: { where: { purpose: 'term' } } } } },
    orderBy: { id: 'asc' },
  });
  return new Map(
    rows.flatMap(({ at, paymentId, term: { startsAt, endsAt, payments } }) => {
      const id = paymentId ?? payments[0]?.id;
      const left = endsAt && endsAt.getTime() - latest(at, startsAt).getTime();
      return id && left !== null ? [[id, Math.max(Math.round(left / 86_400_000), 0)] as const] : [];
    }),
  );
}

/** Flags those that no longer have the days that they were priced for, and clears those that do again. */
export async function flagRepriced(
  change: Change,
  memberId: string,
  before: DaysLeft,
): Promise<void> {
  if (before.size === 0) return;
  for (const [id, days] of await daysLeftAtChanges(change, memberId)) {
    const payment = await change.db.payment.findUniqueOrThrow({ where: { id } });
    const { pricedDays = before.get(id) ?? days, ...entered } = asEnteredOf(payment);
    if (days === before.get(id) || !stands(payment) || (payment.flag ?? FLAG) !== FLAG) continue;
    const isOff = Math.abs(days - pricedDays) > UNEVEN_DAYS;
    const data = {
      flag: isOff ? FLAG : null,
      asEntered: asJson(isOff ? { ...entered, pricedDays } : entered),
    };
    await updatePayment(change, payment, data, {
      action: 'payment.flagged',
      reason: 'A correction moved its term',
    });
  }
}
