import type { Reversal } from '../../domain/stripe/facts.js';
import {
  afterReversals,
  afterReversalsOfParts,
  REVERSAL_FLAGS,
} from '../../domain/stripe/reversals.js';
import { revisePayment } from '../payments/revise-payment.js';
import { changesOf } from '../records/audit.js';
import { reopenEvents, reopenEventsAbout } from '../records/inbox.js';
import type { Change } from '../records/ledger.js';
import { lockPayment, type Payment } from '../records/payment.js';
import { intentsOf } from './invoice-links.js';

/** Makes a collected payment, and the term that it bought, agree with its refunds and disputes. */
export async function followReversals(change: Change, paymentId: string): Promise<void> {
  const { db } = change;
  const before = await db.payment.findUniqueOrThrow({ where: { id: paymentId } });
  const { key, stripePaymentIntentId: own } = before;
  const intents = key && key !== own ? await intentsOf(change, key) : [];
  const rows = own
    ? await db.stripeReversal.findMany({ where: { paymentIntentId: { in: [own, ...intents] } } })
    : [];
  if (rows.length === 0) return;

  const parts: Reversal[][] = [];
  for (const id of new Set(rows.map(({ paymentIntentId }) => paymentIntentId))) {
    await reopenEventsAbout(change, id);
    const ofPart = rows.filter(({ paymentIntentId }) => paymentIntentId === id);
    parts.push(
      ofPart.map((row) => ({
        ...row,
        type: row.type as Reversal['type'],
        amount: Number(row.amount),
      })),
    );
  }
  const isInParts =
    intents.length > 1 ||
    (key !== own && rows.some((row) => row.type === 'refund' && row.chargedAmount < before.amount));
  const outcome = isInParts
    ? afterReversalsOfParts(parts, Number(before.amount))
    : afterReversals(parts.flat());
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

/** For a payment that has just been collected: refunds, disputes and credit notes may have come first. */
export async function followCollected(
  change: Change,
  { id, amount, stripePaymentIntentId }: Payment,
  invoiceId: string | null,
): Promise<void> {
  await followReversals(change, id);
  if (!invoiceId) return;
  await reopenEventsAbout(change, invoiceId);
  if (stripePaymentIntentId || amount === 0n) return;
  // Its PaymentIntent is unknown, so reversals of the same amount must ask again.
  const reversals = await change.db.stripeReversal.findMany({
    where: { chargedAmount: amount },
    orderBy: { at: 'desc' },
    take: 100,
  });
  await reopenEvents(change, {
    id: { in: reversals.map(({ eventId }) => eventId) },
    state: 'ignored',
  });
}
