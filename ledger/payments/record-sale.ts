import { randomUUID } from 'node:crypto';
import { trackOf } from '../../domain/config/plan.js';
import type { Change } from '../ledger.js';
import { addCredit } from '../members/credit.js';
import { lockMember } from '../members/find-member.js';
import { addManager, hasRoom } from '../memberships/managers.js';
import {
  openMembership,
  readMembership,
  type Membership,
  type MembershipKey,
} from '../memberships/membership.js';
import { saveTerms } from '../memberships/save-terms.js';
import { postNotice } from '../messages/post-notice.js';
import { greetingAfter, placePurchase, type Order } from '../terms/purchase.js';
import { termIn } from '../terms/stored-term.js';
import type { PaymentWithTerm } from './list-payments.js';
import { storePayment, type Money } from './store-payment.js';

export interface Sale {
  order: Order;
  money: Money;
  holderId: string;
  payerId: string;
  /** Someone who bought for the holder on purpose, and so gets the membership's mail. */
  managerId?: string;
  chapterCode: string | null;
  /** What was received. By default the price, less the holder's credit. */
  amount?: number;
  /** The credit that was taken off the price. By default whatever covers a shortfall. */
  credit?: number;
}

/** Money for a plan becomes a term. Money that can buy none is kept and flagged. */
export async function recordSale(change: Change, sale: Sale): Promise<PaymentWithTerm> {
  const { order, chapterCode } = sale;
  const holder = await lockMember(change, sale.holderId);
  const key = { memberId: holder.id, track: trackOf(order.plan), chapterCode };
  const membership = await openManaged(change, key, sale.managerId);
  const purchase = placePurchase(change, membership.terms, order);
  const payment = {
    ...sale.money,
    id: randomUUID(),
    purpose: 'term',
    paidAt: order.paidAt,
    memberId: holder.id,
    payerId: sale.payerId,
    planCode: order.plan.code,
    chapterCode,
    quantity: order.quantity,
  } as const;
  if (typeof purchase === 'string') {
    const amount = sale.amount ?? order.plan.price * order.quantity;
    return {
      ...(await storePayment(change, { ...payment, amount, termId: null, flag: purchase })),
      term: null,
    };
  }

  const termId = purchase.term.id;
  const why = { termId, paymentId: payment.id, reason: `A payment for "${order.plan.code}"` };
  const terms = await saveTerms(change, membership, purchase.terms, {
    ...why,
    action: 'term.created',
  });
  await postNotice(
    change,
    { template: greetingAfter(membership.terms), termId },
    membership.recipients,
  );

  const shortfall = Math.max(purchase.price - (sale.amount ?? 0), 0);
  const creditUsed = Math.min(sale.credit ?? shortfall, Number(holder.credit));
  await addCredit(change, -creditUsed, { ...why, memberId: holder.id });
  const amount = sale.amount ?? purchase.price - creditUsed;
  return {
    ...(await storePayment(change, { ...payment, amount, creditUsed, termId })),
    term: termIn(terms, termId),
  };
}

/** Opens a membership, with the buyer among its managers if there is room. */
export async function openManaged(
  change: Change,
  key: MembershipKey,
  managerId?: string,
): Promise<Membership> {
  const membership = await openMembership(change, key);
  const { id, recipients } = membership;
  if (
    !managerId ||
    recipients.some((each) => each.id === managerId) ||
    !hasRoom(recipients.length - 1)
  ) {
    return membership;
  }
  await addManager(change, id, managerId, 'Paid for the membership');
  return readMembership(change, id);
}
