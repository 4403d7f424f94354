// The one way in which a collected payment changes: by refund, dispute, void or correction.
import { sameInstant } from '../../domain/calendar.js';
import type { Prisma } from '../../prisma/database.js';
import type { NewAuditEntry } from '../records/audit.js';
import type { Change } from '../records/ledger.js';
import { addCredit } from '../records/member-credit.js';
import { lockMember } from '../records/member.js';
import { openTerm } from '../records/membership.js';
import { stands, updatePayment, type Payment } from '../records/payment.js';
import { findTerm } from '../records/term.js';
import { reviseCredit } from '../terms/plan-credit.js';
import { switchPlan } from '../terms/switch-plan.js';
import { updateStop } from '../terms/update-stop.js';

type Why = Pick<NewAuditEntry, 'action' | 'reason' | 'note'>;

/** Stores the change, and has the holder's credit and what the payment bought follow it. */
export async function revisePayment(
  change: Change,
  before: Payment,
  data: Prisma.PaymentUncheckedUpdateInput,
  why: Why,
): Promise<Payment> {
  const payment = await followCredit(
    change,
    before,
    await updatePayment(change, before, data, why),
    why,
  );
  const { termId, reversedAt } = payment;
  const isSame =
    sameInstant(before.reversedAt, reversedAt) && (!reversedAt || before.status === payment.status);
  if (!termId || isSame || payment.status === 'void' || before.status === 'void') return payment;

  if (payment.purpose === 'term')
    await updateStop(change, termId, { reason: why.reason, paymentId: payment.id });
  else await followUpgrade(change, payment, termId);
  return payment;
}

/** With the money, credit that went toward the term comes back, and credit that it gave goes. */
async function followCredit(
  change: Change,
  before: Payment,
  after: Payment,
  { reason }: Why,
): Promise<Payment> {
  const { db } = change;
  const spent = (payment: Payment): number => (stands(payment) ? Number(payment.creditUsed) : 0);
  let gained = spent(before) - spent(after) - Number(after.creditOwed);
  const term = after.termId ? await findTerm(change, after.termId) : null;
  for (const id of term ? [term.id, ...term.replaces] : [])
    gained += await reviseCredit(change, id);

  const { id: memberId, credit } = await lockMember(change, after.memberId);
  const given = Math.max(gained, -Number(credit));
  await addCredit(change, given, { reason, memberId, termId: term?.id, paymentId: after.id });
  const creditOwed = given - gained;
  if (creditOwed === Number(after.creditOwed)) return after;
  const otherFlag = after.flag === 'credit_already_spent' ? null : after.flag;
  const flag = creditOwed > 0 ? (after.flag ?? 'credit_already_spent') : otherFlag;
  return db.payment.update({ where: { id: after.id }, data: { creditOwed, flag } });
}

/** An upgrade whose money went back is taken back, unless the term has since moved on. */
async function followUpgrade(change: Change, payment: Payment, termId: string): Promise<void> {
  const { membership, term } = await openTerm(change, termId);
  const upgrade = await change.db.planChange.findFirst({
    where: { termId, paymentId: payment.id },
    orderBy: { id: 'asc' },
  });
  if (!upgrade) return;
  const { fromPlanCode, toPlanCode } = upgrade;
  const [from, to] = payment.reversedAt ? [toPlanCode, fromPlanCode] : [fromPlanCode, toPlanCode];
  if (term.planCode !== from) {
    // The money is back, but the term has moved on without it.
    if (!payment.reversedAt)
      await change.db.payment.update({
        where: { id: payment.id },
        data: { flag: 'upgrade_not_applied' },
      });
    return;
  }
  const cause = {
    reason: `The payment for the upgrade is now ${payment.status}`,
    paymentId: payment.id,
  };
  await switchPlan(
    change,
    membership,
    { term, plan: to, at: payment.reversedAt ?? change.now },
    cause,
  );
}
