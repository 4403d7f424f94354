import { randomUUID } from 'node:crypto';
import { trackOf } from '../../domain/config/plan.js';
import type { Flag } from '../../domain/payments/flags.js';
import { seatInstructionsIn } from '../../domain/seats/instructions.js';
import { listPrice, usesQuantity } from '../../domain/seats/kinds.js';
import { pricedAt } from '../../domain/terms/price.js';
import { givesAccess } from '../../domain/terms/term.js';
import { mustWait } from '../applications/approval.js';
import { followTerms } from '../applications/follow-terms.js';
import { rejoin } from '../members/set-left.js';
import { openManaged } from '../memberships/managers.js';
import type { Change } from '../records/ledger.js';
import { addCredit } from '../records/member-credit.js';
import { isGone, lockMember } from '../records/member.js';
import type { Membership } from '../records/membership.js';
import { queueNotice } from '../records/notices.js';
import { storePayment, type NewPayment, type PaymentOrigin } from '../records/payment.js';
import { saveTerms } from '../records/save-terms.js';
import { termIn } from '../records/term.js';
import { billingSubscriptions } from '../subscriptions/auto-renewal.js';
import { stopFailing } from '../subscriptions/stop-failing.js';
import { greetingAfter, placePurchase, type Order } from '../terms/purchase.js';
import { doubtAbout } from './doubts.js';
import type { PaymentWithTerm } from './list-payments.js';

export interface Sale {
  order: Order;
  money: PaymentOrigin;
  holderId: string;
  payerId: string;
  /** Someone who bought for the holder on purpose, and so gets the membership's mail. */
  managerId?: string;
  chapterCode: string | null;
  /** What was received. By default the price, less the holder's credit. */
  amount?: number;
  /** The credit that was taken off the price. By default whatever covers a shortfall. */
  credit?: number;
  /** The most credit that a shortfall may use. By default all that the holder has. */
  mostCredit?: number;
  /** Nobody named the chapter. */
  chapterAssumed?: boolean;
  /** The buyer's name, when only an email or a card said whom it is for. */
  buyerName?: string | null;
  /** The payment that was on record before the money came. */
  paymentId?: string;
  flag?: Flag;
}

/** Money for a plan becomes a term. Money that can buy none is kept and flagged. */
export async function recordSale(change: Change, sale: Sale): Promise<PaymentWithTerm> {
  const { order, chapterCode } = sale;
  const seats = seatInstructionsIn(sale.money.metadata);
  const holder = await lockMember(change, sale.holderId);
  const key = { memberId: holder.id, track: trackOf(order.plan), chapterCode };
  const rejoined = await rejoin(change, holder, order.paidAt);
  const membership = await openManaged(change, key, sale.managerId);
  const behind = await termWithPeople(change, membership, order);
  const purchase =
    !order.replaces && (await mustWait(change, order, membership, sale.money.source))
      ? 'not_approved'
      : placePurchase(change, membership.terms, { ...order, seats: seats.mix, behind });
  const payment = paymentOf({ ...sale, holderId: holder.id });
  if (typeof purchase === 'string') {
    const amount =
      sale.amount ??
      listPrice(pricedAt(order.plan, order.paidAt, change.config), order.quantity, seats.mix);
    return {
      ...(await storePayment(change, { ...payment, amount, termId: null, flag: purchase })),
      term: null,
    };
  }

  const termId = purchase.term.id;
  const why = { termId, paymentId: payment.id, reason: `A payment for "${order.plan.code}"` };
  const terms = await saveTerms(
    change,
    membership,
    await stopFailing(change, membership, purchase.terms),
    {
      ...why,
      action: 'term.created',
      seats,
    },
  );
  await queueNotice(
    change,
    { template: greetingAfter(membership.terms), termId },
    membership.recipients,
  );

  await followTerms(change, holder.id);

  const credit = Math.min(Number(holder.credit), sale.mostCredit ?? Infinity);
  const shortfall = Math.max(purchase.price - (sale.amount ?? 0), 0);
  const creditUsed = Math.min(sale.credit ?? shortfall, credit);
  await addCredit(change, -creditUsed, { ...why, memberId: holder.id });
  const amount = sale.amount ?? purchase.price - creditUsed;
  if (creditUsed < (sale.credit ?? 0)) payment.flag ??= 'credit_already_spent';
  if ((await billingSubscriptions(change, terms)).length > 0)
    payment.flag ??= 'subscription_running';
  if (isGone(holder)) payment.flag ??= 'member_left';
  payment.flag ??= await doubtAbout(change, membership, sale);
  const asEntered = {
    ...payment.asEntered,
    price: purchase.price,
    credit,
    rejoined: rejoined ?? undefined,
  };
  return {
    ...(await storePayment(
      change,
      { ...payment, amount, creditUsed, termId, asEntered },
      !sale.paymentId,
    )),
    term: termIn(terms, termId),
  };
}

/** What a sale says of its payment, before it is known what that bought. */
export function paymentOf(sale: Sale): Omit<NewPayment, 'amount' | 'termId'> & { id: string } {
  const { plan, paidAt, quantity, durationDays, strict } = sale.order;
  return {
    ...sale.money,
    id: sale.paymentId ?? randomUUID(),
    purpose: 'term',
    paidAt,
    memberId: sale.holderId,
    payerId: sale.payerId,
    planCode: plan.code,
    chapterCode: sale.chapterCode,
    quantity,
    asEntered: { durationDays, strict },
    flag: sale.flag ?? (quantity > 1 && !usesQuantity(plan) ? 'quantity_unused' : undefined),
  };
}

/** A running term whose people would lose their seats if this purchase, paid earlier, went ahead of it. */
async function termWithPeople(
  { db, now }: Change,
  { terms }: Membership,
  order: Order,
): Promise<string | undefined> {
  const running = terms.findLast((term) => givesAccess(term, now) && term.paidAt > order.paidAt);
  if (!running || (running.planCode === order.plan.code && running.quantity <= order.quantity))
    return undefined;
  return (await db.seat.findFirst({ where: { termId: running.id, status: 'accepted' } }))?.termId;
}
