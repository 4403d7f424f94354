import { sameInstant } from '../../domain/calendar.js';
import type { Reversal } from '../../domain/stripe/facts.js';
import { REVERSAL_FLAGS, afterReversals } from '../../domain/stripe/reversals.js';
import { audit, changesOf } from '../records/audit.js';
import type { Change } from '../records/ledger.js';
import { addCredit } from '../records/member-credit.js';
import { lockMember } from '../records/member.js';
import { openTerm } from '../records/membership.js';
import type { Payment } from '../records/payment.js';
import { switchPlan } from '../terms/switch-plan.js';
import { reopenEventsAbout } from '../records/inbox.js';
import { updateStop } from './update-stop.js';

/** Makes a collected payment, and the term that it bought, agree with its refunds and disputes. */
export async function followReversals(change: Change, paymentId: string): Promise<void> {
  const { db } = change;
  const before = await db.payment.findUniqueOrThrow({ where: { id: paymentId } });
  const paymentIntentId = before.stripePaymentIntentId;
  const rows = paymentIntentId
    ? await db.stripeReversal.findMany({ where: { paymentIntentId } })
    : [];
  if (!paymentIntentId || rows.length === 0) return;
  await reopenEventsAbout(change, paymentIntentId);

  const outcome = afterReversals(
    rows.map((row) => ({ ...row, type: row.type as Reversal['type'], amount: Number(row.amount) })),
  );
  // Money that bought no term stays flagged for that, until it has gone back.
  const otherFlag =
    REVERSAL_FLAGS.some((flag) => flag === before.flag) || outcome.reversedAt ? null : before.flag;
  const after = { ...outcome, flag: outcome.flag ?? otherFlag };
  const changes = changesOf<object>({ ...before, refunded: Number(before.refunded) }, after);
  if (Object.keys(changes).length === 0) return;

  await lockMember(change, before.memberId);
  const payment = await db.payment.update({ where: { id: paymentId }, data: after });
  const why = {
    reason: `The payment is now ${after.status}`,
    memberId: payment.memberId,
    termId: payment.termId ?? undefined,
    paymentId,
  };
  await audit(change, { ...why, action: `payment.${after.status}`, changes });
  if (
    sameInstant(before.reversedAt, after.reversedAt) &&
    (!after.reversedAt || before.status === after.status)
  )
    return;

  if (!before.reversedAt !== !after.reversedAt) await returnCredit(change, payment, why);
  if (!payment.termId) return;
  if (payment.purpose === 'term') await updateStop(change, payment.termId, why);
  else await followUpgrade(change, payment, payment.termId);
}

/** With the money, credit that went toward the term comes back and credit that it gave goes. Both turn round if the money returns. */
async function returnCredit(
  change: Change,
  payment: Payment,
  why: Parameters<typeof addCredit>[2],
): Promise<void> {
  const { termId, purpose } = payment;
  const downgrades =
    termId && purpose === 'term' ? await change.db.planChange.findMany({ where: { termId } }) : [];
  const owed = downgrades.reduce(
    (sum, { credited }) => sum - Number(credited),
    Number(payment.creditUsed),
  );
  const { credit } = await lockMember(change, payment.memberId);
  await addCredit(change, Math.max(payment.reversedAt ? owed : -owed, -Number(credit)), why);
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
  if (term.planCode !== from) return;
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
