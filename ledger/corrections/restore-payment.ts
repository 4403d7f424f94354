import { Refusal } from '../../domain/refusal.js';
import { undoVoid } from '../../domain/terms/cancellation.js';
import { rejoin } from '../members/set-left.js';
import { openManaged } from '../memberships/managers.js';
import type { PaymentWithTerm } from '../payments/list-payments.js';
import { revisePayment } from '../payments/revise-payment.js';
import { asJson, type Change } from '../records/ledger.js';
import { findMember } from '../records/member.js';
import { openTerm } from '../records/membership.js';
import { asEnteredOf, lockPayment, updatePayment } from '../records/payment.js';
import { saveTerms, type Cause } from '../records/save-terms.js';
import { findTerm, notVoid } from '../records/term.js';
import { switchPlan } from '../terms/switch-plan.js';
import { saveVoid } from '../terms/void-term.js';
import { correcting, type Correction } from './correction.js';
import { changedSince, refuseIfReplaced, refuseWhileChanged } from './plan-changes.js';
import { refundedBy } from './refund-payment.js';

export interface Restoring extends Correction {
  /** On a payment that is not void, take back its refunds. Without this, a repeat changes nothing. */
  refunds?: boolean;
}

/** Undoes a void, or refunds that were recorded by mistake. */
export function restorePayment(
  outer: Change,
  id: string,
  request: Restoring,
): Promise<PaymentWithTerm> {
  return correcting(outer, id, request, async (change, payment) => {
    const why = {
      action: 'payment.restored',
      reason: 'The payment was restored',
      note: request.reason,
    };
    if (payment.status !== 'void')
      return (
        request.refunds && revisePayment(change, payment, refundedBy(payment, 0, change.now), why)
      );

    if (asEnteredOf(payment).unmatched)
      throw new Refusal(
        'conflict',
        'line_unmatched',
        'Its line of the bank statement was undone or matched anew. Match that line instead.',
      );
    const { flag: had, upgradedFrom, freed = [], ...entered } = asEnteredOf(payment);
    const holder = await findMember(change, payment.memberId);
    const flag = had ?? (holder.left && holder.left !== 'resigned' ? 'member_left' : null);
    const { status } = refundedBy(payment, Number(payment.refunded), change.now);
    await revisePayment(change, payment, { status, flag, asEntered: asJson(entered) }, why);
    if (!payment.termId) return;

    const cause = { reason: why.reason, note: why.note, paymentId: payment.id };
    for (const each of freed) await putBackToWait(change, each, payment.termId, cause);
    const { membership, term } = await openTerm(change, payment.termId);
    if (payment.purpose !== 'term') {
      if (!upgradedFrom || payment.reversedAt) return;
      if (notVoid(term).planCode !== upgradedFrom) throw changedSince();
      await refuseIfReplaced(change, term.id);
      return switchPlan(
        change,
        membership,
        { term, plan: payment.planCode, at: payment.paidAt },
        cause,
      );
    }
    for (const replaced of term.replaces)
      await refuseIfReplaced(change, notVoid(await findTerm(change, replaced)).id, payment.id);
    await saveTerms(change, membership, undoVoid(membership.terms, term), {
      ...cause,
      action: 'term.restored',
      termId: term.id,
    });
    await openManaged({ ...change, now: payment.createdAt }, membership, payment.payerId);
    if (entered.rejoined) await rejoin(change, holder, payment.paidAt);
  });
}

/** A payment that bought its term only because this one was void. One that staff have since dealt with stays. */
async function putBackToWait(
  change: Change,
  { id, flag }: { id: string; flag: string },
  restoredTermId: string,
  cause: Omit<Cause, 'action'>,
): Promise<void> {
  const payment = await lockPayment(change, id);
  const corrected = await change.db.auditEntry.count({
    where: { memberId: payment.memberId, paymentId: id, action: 'payment.corrected' },
  });
  if (!payment.termId || payment.status !== 'paid' || corrected) return;
  const { membership, term } = await openTerm(change, payment.termId);
  if (!membership.terms.some((each) => each.id === restoredTermId)) return;
  await refuseWhileChanged(change, term);
  await saveVoid(change, membership, term, cause);
  await updatePayment(
    change,
    payment,
    { termId: null, flag },
    { action: 'payment.flagged', reason: cause.reason },
  );
}
