// The credit that changes of plan give, which follows what was really paid for the term.
import { creditBy, type CreditRule, type PaidIn } from '../../domain/payments/credit.js';
import type { Change, Reading } from '../records/ledger.js';
import { stands, type Payment } from '../records/payment.js';

interface Account {
  paid: PaidIn[];
  /** Each change of plan, with the credit that it should give as the payments now stand. */
  changes: { id: number; credited: number; due: number }[];
}

async function accountOf({ db }: Reading, termId: string): Promise<Account> {
  const rows = await db.planChange.findMany({ where: { termId }, orderBy: { id: 'asc' } });
  const ids = rows.flatMap(({ paymentId }) => paymentId ?? []);
  const payments = await db.payment.findMany({ where: { OR: [{ termId }, { id: { in: ids } }] } });
  const into = (chosen: (payment: Payment) => boolean): PaidIn[] =>
    payments
      .filter((payment) => payment.termId === termId && stands(payment) && chosen(payment))
      .map(({ amount, creditUsed, refunded, purpose, paidAt }) => ({
        amount: Number(amount + creditUsed - refunded),
        from: purpose === 'term' ? null : paidAt,
      }));

  const out: PaidIn[] = [];
  const changes = rows.map(({ id, at, credited, creditRule, paymentId }) => {
    const isEarlier = (payment: Payment): boolean =>
      payment.purpose === 'term' ||
      (payment.paidAt <= at && !rows.some((row) => row.paymentId === payment.id && row.id >= id));
    // A step down gives nothing when the step up before it has since been refunded.
    const isUndone = (payment: Payment): boolean =>
      payment.id === paymentId ||
      (payment.purpose !== 'term' &&
        !!payment.reversedAt &&
        payment.reversedAt >= at &&
        rows.findLast((row) => row.id < id)?.paymentId === payment.id &&
        !rows.some((row) => row.paymentId === payment.id && row.toPlanCode !== payment.planCode));
    const takenBack = payments.some((payment) => !stands(payment) && isUndone(payment));
    const due =
      creditRule && !takenBack
        ? creditBy(creditRule as CreditRule, [...into(isEarlier), ...out], at)
        : 0;
    out.push({ amount: -due, from: at });
    return { id, credited: Number(credited), due };
  });
  return { paid: [...into(() => true), ...out], changes };
}

/** What a change of plan at `at` would give. */
export async function creditFor(
  reading: Reading,
  termId: string,
  rule: CreditRule,
  at: Date,
): Promise<number> {
  return creditBy(rule, (await accountOf(reading, termId)).paid, at);
}

/** Brings a term's changes of plan up to date, and gives the credit that its holder gains by that. */
export async function reviseCredit(change: Change, termId: string): Promise<number> {
  let gained = 0;
  for (const { id, credited, due } of (await accountOf(change, termId)).changes) {
    if (due !== credited)
      await change.db.planChange.update({ where: { id }, data: { credited: due } });
    gained += due - credited;
  }
  return gained;
}
