// The part of a correction that bears on the term: another day, plan, chapter or member.
import { dayOf, sameInstant } from '../../domain/calendar.js';
import { chapterFor, planNamed } from '../../domain/config/config.js';
import { trackOf } from '../../domain/config/plan.js';
import { instantOf } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import { seatInstructionsIn } from '../../domain/seats/instructions.js';
import { undoVoid } from '../../domain/terms/cancellation.js';
import { conditionsOf } from '../../domain/terms/conditions.js';
import { detached } from '../../domain/terms/move.js';
import { refuseObstacle } from '../../domain/terms/obstacles.js';
import { withCorrectedPurchase, withoutPurchase } from '../../domain/terms/purchase.js';
import type { Obstacle } from '../../domain/terms/renewal.js';
import { openManaged } from '../memberships/managers.js';
import { recordSale } from '../payments/record-sale.js';
import { audit, type NewAuditEntry } from '../records/audit.js';
import { asJson, type Change } from '../records/ledger.js';
import { addCredit } from '../records/member-credit.js';
import { lockMember, notErased } from '../records/member.js';
import { openMembership, openTerm, type MembershipKey } from '../records/membership.js';
import { saveMove } from '../records/move-terms.js';
import { asEnteredOf, updatePayment, type Payment } from '../records/payment.js';
import { saveTerms } from '../records/save-terms.js';
import { findTerm, termIn, type StoredTerm } from '../records/term.js';
import { priceOfOrder, type Order } from '../terms/purchase.js';
import { saveVoid } from '../terms/void-term.js';
import type { PaymentCorrection } from './correct-payment.js';
import { takeBackEffects } from './correction.js';
import { changedSince, changesInForce, refuseWhileChanged, seatLeftOut } from './plan-changes.js';

type Why = Pick<NewAuditEntry, 'action' | 'reason' | 'note'>;

interface Entry {
  order: Order;
  key: MembershipKey;
}

export async function enterAgain(
  change: Change,
  payment: Payment,
  request: PaymentCorrection,
  why: Why,
): Promise<Payment> {
  const term = payment.termId ? await findTerm(change, payment.termId) : null;
  const entry = await entryOf(change, payment, term, request);
  const { order, key } = entry;
  const isSamePlace =
    key.memberId === payment.memberId && key.chapterCode === (term ?? payment).chapterCode;
  const isSameSale = isSamePlace && order.plan.code === payment.planCode;
  if (isSameSale && sameInstant(order.paidAt, payment.paidAt)) return payment;

  if (payment.purpose !== 'term' && isSameSale) {
    await change.db.planChange.updateMany({
      where: { paymentId: payment.id },
      data: { at: order.paidAt },
    });
    return updatePayment(change, payment, { paidAt: order.paidAt }, why);
  }
  if (payment.purpose !== 'term' || term?.replaces.length)
    throw new Refusal(
      'conflict',
      'paid_for_a_change',
      'This paid for a change of plan or seats. Void it, and make the right change.',
    );
  if (!isSameSale && payment.reversedAt)
    throw new Refusal(
      'conflict',
      'payment_refunded',
      'This payment was refunded. Restore it first.',
    );
  if (term && !isSameSale && (await changesInForce(change, term.id)).length > 0)
    throw changedSince();

  return term && key.memberId === payment.memberId
    ? resellTerm(change, payment, term.id, entry, why)
    : sellAnew(change, payment, entry, why);
}

async function entryOf(
  change: Change,
  payment: Payment,
  term: StoredTerm | null,
  request: PaymentCorrection,
): Promise<Entry> {
  const { config } = change;
  const { timeZone } = config.organisation;
  const [old, plan] = [
    planNamed(config, payment.planCode),
    planNamed(config, request.plan ?? payment.planCode),
  ];
  const holder = request.member ? await lockMember(change, request.member) : null;
  if (holder && holder.id !== payment.memberId) notErased(holder);
  // A chapter that came with the wrong plan goes with it.
  const had = (term ?? payment).chapterCode;
  const usual = plan !== old && (plan.chapter || had === old.chapter) ? undefined : had;
  const chapterCode = chapterFor(
    config,
    plan,
    request.chapter === undefined ? usual : request.chapter,
  );
  // The day that it has already keeps its time of day.
  const { paidAt: asked = payment.paidAt } = request;
  const paidAt =
    asked === dayOf(payment.paidAt, timeZone) ? payment.paidAt : instantOf(asked, timeZone);

  const { durationDays, strict } = asEnteredOf(payment);
  const { mix: seats } = seatInstructionsIn(payment.metadata as Record<string, unknown>);
  return {
    order: {
      plan,
      paidAt,
      quantity: payment.quantity,
      seats,
      durationDays,
      strict,
      timeZone: term?.timeZone,
    },
    key: { memberId: holder?.id ?? payment.memberId, track: trackOf(plan), chapterCode },
  };
}

/** For the same member the term stays, with its seats and whatever staff have done to it. */
async function resellTerm(
  change: Change,
  payment: Payment,
  termId: string,
  { order, key }: Entry,
  why: Why,
): Promise<Payment> {
  const { membership: from, term } = await openTerm(change, termId);
  const to = await openMembership(change, key);
  const isOtherPlan = order.plan.code !== payment.planCode;
  const corrected = {
    ...(to.id === from.id ? term : detached(term)),
    ...(isOtherPlan && {
      ...conditionsOf(order.plan, term.timeZone, order),
      planCode: order.plan.code,
      nextPlanCode: null,
    }),
    paidAt: order.paidAt,
  };
  const left = withoutPurchase(from.terms, term);
  const terms = withCorrectedPurchase(to.id === from.id ? left : to.terms, corrected);
  if (typeof terms === 'string') throw refuseObstacle(terms);

  const cause = {
    ...why,
    action: isOtherPlan ? 'term.plan-changed' : 'term.moved',
    termId,
    paymentId: payment.id,
  };
  if (to.id === from.id) await saveTerms(change, from, terms, cause);
  else await saveMove(change, { from, to }, { from: left, to: terms }, cause);
  if (isOtherPlan) await seatLeftOut(change, termId);

  const entered = asEnteredOf(payment);
  const price =
    isOtherPlan || order.plan.prorate || order.plan.prices.length > 0
      ? priceOfOrder(order, termIn(terms, termId), payment.currency)
      : entered.price;
  const flag = payment.flag === 'second_membership' && to.id !== from.id ? null : payment.flag;
  const data = {
    paidAt: order.paidAt,
    planCode: order.plan.code,
    chapterCode: key.chapterCode,
    flag,
  };
  return updatePayment(change, payment, { ...data, asEntered: asJson({ ...entered, price }) }, why);
}

/** The wrong member's term becomes void, with their people on it, and the right one gets their own. */
async function sellAnew(
  change: Change,
  payment: Payment,
  entry: Entry,
  why: Why,
): Promise<Payment> {
  const { order, key } = entry;
  const { id, memberId: former } = payment;
  const entered = asEnteredOf(payment);
  const cause = { reason: 'The payment was for another member', note: why.note, paymentId: id };
  if (payment.termId) {
    const { membership, term } = await openTerm(change, payment.termId);
    await refuseWhileChanged(change, term);
    await saveVoid(change, membership, term, cause);
    await takeBackEffects(change, payment, membership.id);
  }
  await addCredit(change, Number(payment.creditUsed), { ...cause, memberId: former });
  if (key.memberId !== former) {
    const changes = { holder: { from: former, to: key.memberId } };
    for (const memberId of [former, key.memberId])
      await audit(change, { ...why, memberId, paymentId: id, changes });
  }

  const payerId = payment.payerId === former ? key.memberId : payment.payerId;
  const voidTerms = [...(entered.voidTerms ?? []), ...(payment.termId ? [payment.termId] : [])];
  const earlier = await change.db.term.findFirst({
    where: { id: { in: voidTerms }, memberId: key.memberId },
  });
  if (earlier) {
    // It comes back to where it was, and so do the seats that were taken there.
    const { membership, term } = await openTerm(change, earlier.id);
    await saveTerms(change, membership, undoVoid(membership.terms, term), {
      ...cause,
      action: 'term.restored',
      termId: term.id,
    });
    await openManaged(change, membership, payerId);
    const { credit } = await lockMember(change, key.memberId);
    const asEntered = asJson({
      ...entered,
      credit: Number(credit),
      voidTerms: voidTerms.filter((each) => each !== term.id),
    });
    const data = {
      memberId: key.memberId,
      payerId,
      termId: term.id,
      planCode: term.planCode,
      creditUsed: 0,
      asEntered,
    };
    return resellTerm(
      change,
      await change.db.payment.update({ where: { id }, data }),
      term.id,
      entry,
      why,
    );
  }

  const sold = await recordSale(change, {
    order,
    money: {
      source: 'offline',
      currency: payment.currency,
      metadata: payment.metadata as Record<string, unknown>,
    },
    ...{
      paymentId: id,
      holderId: key.memberId,
      payerId,
      managerId: payerId,
      chapterCode: key.chapterCode,
    },
    amount: Number(payment.amount),
    credit: 0,
  });
  if (!sold.term) throw refuseObstacle(sold.flag as Obstacle);
  return change.db.payment.update({
    where: { id },
    data: { asEntered: asJson({ ...asEnteredOf(sold), voidTerms }) },
  });
}
