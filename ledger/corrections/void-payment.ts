import { planNamed } from '../../domain/config/config.js';
import { trackOf } from '../../domain/config/plan.js';
import { OBSTACLES } from '../../domain/terms/obstacles.js';
import type { PaymentWithTerm } from '../payments/list-payments.js';
import { retryPayment } from '../payments/retry-payment.js';
import { revisePayment } from '../payments/revise-payment.js';
import { asJson, type Change } from '../records/ledger.js';
import { openTerm, readMembership, type Membership } from '../records/membership.js';
import { asEnteredOf, type AsEntered, type Payment } from '../records/payment.js';
import type { Cause } from '../records/save-terms.js';
import { placePurchase } from '../terms/purchase.js';
import { saveVoid } from '../terms/void-term.js';
import { correcting, takeBackEffects, type Correction } from './correction.js';
import {
  changedSince,
  changesInForce,
  dropPlanChanges,
  refuseWhileChanged,
} from './plan-changes.js';

/** For a double entry or a bounced cheque. The member's terms become as if it had never been entered. */
export function voidPayment(
  outer: Change,
  id: string,
  request: Correction,
): Promise<PaymentWithTerm> {
  return correcting(outer, id, request, async (change, payment) => {
    if (payment.status === 'void') return;
    const why = { reason: 'The payment was voided', note: request.reason };
    await revisePayment(
      change,
      payment,
      { status: 'void', flag: null },
      { ...why, action: 'payment.voided' },
    );
    const undone = await takeBackWhatItBought(change, payment, { ...why, paymentId: payment.id });
    const asEntered = asJson({ ...asEnteredOf(payment), ...undone, flag: payment.flag });
    await change.db.payment.update({ where: { id: payment.id }, data: { asEntered } });
  });
}

async function takeBackWhatItBought(
  change: Change,
  payment: Payment,
  cause: Omit<Cause, 'action'>,
): Promise<AsEntered> {
  if (!payment.termId) return {};
  const { membership, term } = await openTerm(change, payment.termId);
  if (payment.purpose === 'term') {
    await refuseWhileChanged(change, term);
    await saveVoid(change, membership, term, cause);
    await takeBackEffects(change, payment, membership.id);
    return { freed: await placeWaitingPayments(change, membership) };
  }

  const rows = await changesInForce(change, term.id);
  const first = rows.findIndex(({ paymentId }) => paymentId === payment.id);
  // Money for more seats changed no plan.
  if (first < 0) return {};
  if (rows.slice(first).some(({ paymentId }) => paymentId !== payment.id)) throw changedSince();
  const { planCode } = await dropPlanChanges(change, membership, term, rows.slice(first), cause);
  return { upgradedFrom: planCode };
}

/** Money that could buy nothing while the void term stood, as the other half of a double entry, now does. */
async function placeWaitingPayments(
  change: Change,
  { id: membershipId, memberId, chapterCode, track }: Membership,
): Promise<AsEntered['freed']> {
  const waiting = await change.db.payment.findMany({
    where: {
      memberId,
      chapterCode,
      termId: null,
      status: 'paid',
      flag: { in: Object.keys(OBSTACLES) },
    },
    orderBy: { number: 'asc' },
  });
  const freed: AsEntered['freed'] = [];
  for (const { id, flag, planCode, paidAt, quantity } of waiting) {
    const plan = planNamed(change.config, planCode);
    const { terms } = await readMembership(change, membershipId);
    if (
      !flag ||
      trackOf(plan) !== track ||
      typeof placePurchase(change, terms, { plan, paidAt, quantity }) === 'string'
    )
      continue;
    await retryPayment(change, id);
    freed.push({ id, flag });
  }
  return freed;
}
