import type { Plan } from '../../domain/config/plan.js';
import { Refusal } from '../../domain/refusal.js';
import { writeMix } from '../../domain/seats/instructions.js';
import { hasRunOut } from '../../domain/seats/seat.js';
import { isRenewalDue } from '../../domain/terms/renewal.js';
import { isStopped } from '../../domain/terms/term.js';
import type { PaymentWithTerm } from '../payments/list-payments.js';
import { recordSale } from '../payments/record-sale.js';
import type { Change } from '../records/ledger.js';
import { findMember, notErased, notGone } from '../records/member.js';
import { openTerm } from '../records/membership.js';
import type { PaymentOrigin } from '../records/payment.js';
import type { StoredTerm } from '../records/term.js';
import { billForRenewal } from './bills.js';
import type { Wanted } from './dues.js';

/** Records money that came outside Stripe for a due, or none where it is free. */
export function payDue(
  change: Change,
  due: Wanted & { amount: number },
  { paidAt, ...money }: Partial<PaymentOrigin> & { paidAt: Date },
): Promise<PaymentWithTerm> {
  const { memberId, plan, quantity, chapterCode, amount } = due;
  const { currency } = change.config.organisation;
  const seats = writeMix(due.seats);
  return recordSale(change, {
    order: { plan, paidAt, quantity },
    money: {
      source: 'offline',
      currency,
      metadata: seats ? { tenure_seats: seats } : {},
      ...money,
    },
    ...{ holderId: memberId, payerId: due.payerId ?? memberId, chapterCode, amount },
    // Credit is in the club's currency, so no shortfall can be told.
    credit: (money.currency ?? currency) === currency ? undefined : 0,
  });
}

/** A renewal that costs nothing needs no Stripe. A repeat renews nothing more. */
export async function renewFree(change: Change, termId: string): Promise<void> {
  const { term } = await openTerm(change, termId);
  notGone(notErased(await findMember(change, term.memberId)));
  if (term.followed) return;
  const [due] = (await billForRenewal(change, term))?.dues ?? [];
  if (!due || due.amount > 0)
    throw new Refusal('conflict', 'not_free', 'This renewal has a price. Choose how to pay it.');
  if (due.price === 0 && !mayRenewFree(term, change.now))
    throw new Refusal('conflict', 'renewal_not_due', 'This can be renewed nearer to its end.');
  await payDue(change, due, { paidAt: change.now });
}

/** Or a member could pile up years of a free plan. */
export function mayRenewFree(term: StoredTerm, at: Date): boolean {
  return isRenewalDue(term, at) || hasRunOut(term, at);
}

/** The last of `terms`, if it is not yet to be renewed and `plan` would only be more of it. */
export function heldAlready(
  plan: Plan,
  terms: StoredTerm[],
  at: Date,
  isFree: boolean,
): StoredTerm | undefined {
  const last = terms.findLast((each) => !isStopped(each));
  // Two free plans could be taken by turns.
  const repeats =
    last?.planCode === plan.code || (isFree && plan.sale !== 'staff' && 'length' in plan.term);
  return last && repeats && !mayRenewFree(last, at) ? last : undefined;
}

/** For a plan that costs nothing. */
export function refusePilingUp(plan: Plan, terms: StoredTerm[], at: Date): void {
  if (heldAlready(plan, terms, at, true))
    throw new Refusal(
      'conflict',
      'renewal_not_due',
      `${plan.name} can be taken nearer to the end of the present term.`,
    );
}
