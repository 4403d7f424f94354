import type { Reversal } from '../../domain/stripe/facts.js';
import { afterReversals, REVERSAL_FLAGS } from '../../domain/stripe/reversals.js';
import { revisePayment } from '../payments/revise-payment.js';
import { changesOf } from '../records/audit.js';
import { reopenEventsAbout } from '../records/inbox.js';
import type { Change } from '../records/ledger.js';
import { lockPayment } from '../records/payment.js';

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
  const isNews = outcome.status !== before.status || outcome.refunded !== Number(before.refunded);
  // A flag that staff have dismissed is not raised again by a repeat of the same refund.
  const dismissed = outcome.flag === 'partial_refund' && !before.flag && !isNews;
  const flag = (dismissed ? null : outcome.flag) ?? otherFlag;
  const changes = changesOf<object>(
    { ...before, refunded: Number(before.refunded) },
    { ...outcome, flag },
  );
  if (Object.keys(changes).length === 0) return;

  const why = {
    action: `payment.${outcome.status}`,
    reason: `The payment is now ${outcome.status}`,
  };
  await revisePayment(change, await lockPayment(change, paymentId), { ...outcome, flag }, why);
}
