import { randomUUID } from 'node:crypto';
import { Refusal } from '../../domain/refusal.js';
import { hasRunOut } from '../../domain/seats/seat.js';
import { isStopped } from '../../domain/terms/term.js';
import { followTerms } from '../applications/follow-terms.js';
import { setLeft } from '../members/set-left.js';
import { removeManager } from '../memberships/managers.js';
import { findPayment, type PaymentWithTerm } from '../payments/list-payments.js';
import { audit } from '../records/audit.js';
import type { Change } from '../records/ledger.js';
import { findMember } from '../records/member.js';
import { addresseeOf, readMembership } from '../records/membership.js';
import { queueNotice } from '../records/notices.js';
import { asEnteredOf, lockPayment, type Payment } from '../records/payment.js';
import { lockStatements } from '../records/statement-line.js';
import { followLine } from './follow-line.js';
import { daysLeftAtChanges, flagRepriced } from './priced-days.js';

export interface Correction {
  reason?: string;
  /** Tell the member. Without this, a correction mails nobody. */
  notify?: boolean;
}

/** Runs a correction to an offline payment, and gives the payment as it then stands. */
export async function correcting(
  change: Change,
  id: string,
  { notify }: Correction,
  work: (change: Change, payment: Payment) => Promise<unknown>,
): Promise<PaymentWithTerm> {
  if ((await findPayment(change, id)).lineId) await lockStatements(change);
  const payment = await lockPayment(change, id);
  if (payment.source !== 'offline')
    throw new Refusal(
      'conflict',
      'paid_through_stripe',
      'Stripe has the record of this payment, so it can only be refunded.',
    );
  const priced = await daysLeftAtChanges(change, payment.memberId);
  await work({ ...change, quiet: true }, payment);
  await flagRepriced(change, payment.memberId, priced);
  if (notify) await tellOfCorrection(change, payment.id, payment.memberId);
  const corrected = await findPayment(change, payment.id);
  await followTerms(change, corrected.memberId);
  await followLine(change, payment, corrected);
  return corrected;
}

/** Writes to the holder's side, and to whoever the payment was taken from. */
export async function tellOfCorrection(
  change: Change,
  paymentId: string,
  formerHolder: string,
): Promise<void> {
  const { memberId, term } = await findPayment(change, paymentId);
  const about = { memberId, termId: term?.id, paymentId };
  await audit(change, {
    ...about,
    action: 'payment.member-told',
    reason: 'Staff asked for a letter',
  });
  const notice = { template: 'correction', key: `correction/${randomUUID()}` };
  const runs = term && !isStopped(term) && !hasRunOut(term, change.now);
  const recipients = term
    ? (await readMembership(change, term.membershipId)).recipients
    : [await addresseeOf(change, memberId)];
  await queueNotice(change, { ...notice, termId: runs ? term.id : undefined }, recipients);
  if (formerHolder !== memberId)
    await queueNotice(change, notice, [await addresseeOf(change, formerHolder)]);
}

/** What a payment brought besides its term goes with it: its payer's say, and a return after resigning. */
export async function takeBackEffects(
  change: Change,
  payment: Payment,
  membershipId: string,
): Promise<void> {
  const { db } = change;
  const { id, memberId, payerId, createdAt } = payment;
  const others = { id: { not: id }, status: { not: 'void' } };
  const madeByIt = await db.manager.count({
    where: { membershipId, memberId: payerId, since: createdAt },
  });
  if (
    madeByIt &&
    !(await db.payment.count({ where: { ...others, payerId, term: { membershipId } } }))
  )
    await removeManager(change, membershipId, payerId);

  const { rejoined } = asEnteredOf(payment);
  const member = await findMember(change, memberId);
  if (
    rejoined &&
    !member.left &&
    !(await db.payment.count({ where: { ...others, memberId, number: { gt: payment.number } } }))
  )
    await setLeft(change, member, rejoined, {
      reason: 'The payment that brought them back was a mistake',
    });
}
