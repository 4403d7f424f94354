import { undoVoid } from '../../domain/terms/cancellation.js';
import { rejoin } from '../members/set-left.js';
import { openManaged } from '../memberships/managers.js';
import type { PaymentWithTerm } from '../payments/list-payments.js';
import { revisePayment } from '../payments/revise-payment.js';
import { asJson, type Change } from '../records/ledger.js';
import { findMember } from '../records/member.js';
import { openTerm, type Membership } from '../records/membership.js';
import { asEnteredOf } from '../records/payment.js';
import { saveTerms, type Cause } from '../records/save-terms.js';
import { findTerm, notVoid, type StoredTerm } from '../records/term.js';
import { switchPlan } from '../terms/switch-plan.js';
import { saveVoid } from '../terms/void-term.js';
import { correcting, takeBackEffects, type Correction } from './correction.js';
import {
  changedSince,
  changesInForce,
  dropPlanChanges,
  refuseWhileChanged,
} from './plan-changes.js';
import { refundedBy } from './refund-payment.js';

/** For a double entry or a bounced cheque. The member's terms become as if it had never been entered. */
export function voidPayment(
  outer: Change,
  id: string,
  request: Correction,
): Promise<PaymentWithTerm> {
  return correcting(outer, id, request, async (change, payment) => {
    if (payment.status === 'void') return;
    const why = { reason: 'The payment was voided', note: request.reason };
    const asEntered = asJson({ ...asEnteredOf(payment), flag: payment.flag });
    await revisePayment(
      change,
      payment,
      { status: 'void', flag: null, asEntered },
      { ...why, action: 'payment.voided' },
    );
    if (!payment.termId) return;

    const { membership, term } = await openTerm(change, payment.termId);
    const cause = { ...why, paymentId: payment.id };
    if (payment.purpose !== 'term') return takeBackUpgrade(change, membership, term, cause);
    await refuseWhileChanged(change, term);
    await saveVoid(change, membership, term, cause);
    await takeBackEffects(change, payment, membership.id);
  });
}

/** Undoes a void or, for a payment that is not void, the refunds that were recorded on it. */
export function restorePayment(
  outer: Change,
  id: string,
  request: Correction,
): Promise<PaymentWithTerm> {
  return correcting(outer, id, request, async (change, payment) => {
    const why = {
      action: 'payment.restored',
      reason: 'The payment was restored',
      note: request.reason,
    };
    if (payment.status !== 'void')
      return revisePayment(change, payment, refundedBy(payment, 0, change.now), why);

    const { flag = null, ...asEntered } = asEnteredOf(payment);
    const { status } = refundedBy(payment, Number(payment.refunded), change.now);
    await revisePayment(change, payment, { status, flag, asEntered: asJson(asEntered) }, why);
    if (!payment.termId) return;

    const { membership, term } = await openTerm(change, payment.termId);
    const cause = { reason: why.reason, note: why.note, paymentId: payment.id };
    if (payment.purpose !== 'term') {
      if (term.planCode === payment.planCode || payment.reversedAt) return;
      return switchPlan(
        change,
        membership,
        { term: notVoid(term), plan: payment.planCode, at: payment.paidAt },
        cause,
      );
    }
    for (const replaced of term.replaces)
      await refuseWhileChanged(change, await findTerm(change, replaced), payment.id);
    await saveTerms(change, membership, undoVoid(membership.terms, term), {
      ...cause,
      action: 'term.restored',
      termId: term.id,
    });
    await openManaged({ ...change, now: payment.createdAt }, membership, payment.payerId);
    if (asEntered.rejoined)
      await rejoin(change, await findMember(change, payment.memberId), payment.paidAt);
  });
}

async function takeBackUpgrade(
  change: Change,
  membership: Membership,
  term: StoredTerm,
  cause: Omit<Cause, 'action'>,
): Promise<void> {
  const rows = await changesInForce(change, term.id);
  const first = rows.findIndex(({ paymentId }) => paymentId === cause.paymentId);
  // Money for more seats changed no plan.
  if (first < 0) return;
  if (rows.slice(first).some(({ paymentId }) => paymentId !== cause.paymentId))
    throw changedSince();
  await dropPlanChanges(change, membership, term, rows.slice(first), cause);
}
