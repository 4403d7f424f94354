// Money that bought no time, credit that no money is behind, and billing that should have stopped.
import { moneyInWords } from '../money.js';
import { mayStillCharge } from '../stripe/subscription.js';
import { isForGood } from '../terms/renewal.js';
import { isVoid } from '../terms/term.js';
import {
  inForce,
  paidTerms,
  termsOf,
  termsOnTrack,
  type Account,
  type Setting,
} from './account.js';
import { unlessDismissed, type Finding } from './finding.js';
import { timeOf } from './time-sold.js';

export function withoutTerm(account: Account): Finding[] {
  const { holder, payments, invoices, subscriptions } = account;
  const voided = termsOf(account).filter(isVoid);
  const unplaced = payments
    .filter(({ termId }) => !termId || voided.some(({ id }) => id === termId))
    .filter(({ amount, flag, dismissedFlags }) => amount > 0 && !flag && !dismissedFlags.length);
  return [
    ...unplaced.map(({ id, amount, currency, paidAt, ofSubscription }): Finding => ({
      code: ofSubscription ? 'invoice_without_term' : 'payment_without_term',
      ...{ about: [id], member: holder.id, term: null, payment: id, at: paidAt },
      reason: `${moneyInWords(amount, currency)} was collected, but bought no term. Give the member a term for it, or refund it.`,
    })),
    ...invoices.map(({ id, subscriptionId, amount, currency, at, waits }): Finding => ({
      code: 'invoice_without_term',
      ...{ about: [id], member: holder.id, payment: null, at, flagged: waits },
      term: subscriptions.find((each) => each.id === subscriptionId)?.lastTermId ?? null,
      reason:
        `Stripe collected ${moneyInWords(amount, currency)} by invoice ${id} of the subscription ${subscriptionId}, ` +
        'but it bought no term. List its price on a plan and retry, or refund it in Stripe.',
    })),
  ];
}

/** Money for an upgrade or for more seats, on a term that ended because its own money went back. */
export function strandedUpgrades(account: Account): Finding[] {
  return termsOf(account).flatMap(({ id: termId, cancellation, cancelledAt, endsAt }) => {
    if (
      (cancellation !== 'refund' && cancellation !== 'dispute') ||
      timeOf(cancelledAt) >= timeOf(endsAt)
    )
      return [];
    return account.payments
      .filter((payment) => payment.termId === termId && payment.amount > 0)
      .map(({ id, amount, currency, paidAt }): Finding => ({
        code: 'upgrade_without_term',
        ...{ about: [id], member: account.holder.id, term: termId, payment: id, at: paidAt },
        reason: `${moneyInWords(amount, currency)} was paid on top of a term that has since been refunded or lost in a dispute. Refund it too, or restore the term.`,
      }));
  });
}

/** What changes of plan gave as credit for a term, and what was paid for it. */
export function creditOn(account: Account, id: string): { credited: number; paid: number } {
  const sum = (rows: { termId: string | null; amount: number }[]): number =>
    rows.reduce((total, { termId, amount }) => total + (termId === id ? amount : 0), 0);
  return { credited: sum(account.credits), paid: sum(account.payments) };
}

export function excessCredit(account: Account, { currency }: Setting): Finding[] {
  const lastOfEach = new Map(account.credits.map(({ termId, at }) => [termId, at]));
  return [...lastOfEach].flatMap(([term, at]): Finding[] => {
    const { credited, paid } = creditOn(account, term);
    if (credited <= paid) return [];
    const payment = account.payments.find(({ termId }) => termId === term)?.id ?? null;
    const reason =
      `A change of plan gave ${moneyInWords(credited, currency)} of credit for a term that cost ` +
      `${moneyInWords(paid, currency)}. Take the difference back, or ask for it if it has been spent.`;
    const member = account.holder.id;
    return [{ code: 'excess_credit', about: [term], member, term, payment, at, reason }];
  });
}

export function stillBilling(account: Account): Finding[] {
  const { holder, memberships, subscriptions } = account;
  return subscriptions.flatMap((subscription): Finding[] => {
    const { id, lastTermId, paidThrough, abandoned, payerHasDied } = subscription;
    const membership = memberships.find(({ terms }) => terms.some((t) => t.id === lastTermId));
    const terms = membership ? termsOnTrack(account, membership.track) : [];
    const last = terms.find((term) => term.id === lastTermId);
    if (!last || abandoned || !mayStillCharge(subscription, paidThrough)) return [];

    const about = { about: [id], member: holder.id, term: last.id, payment: null, at: last.paidAt };
    const reason = (whom: string): string =>
      `The subscription ${id} goes on billing ${whom}. Turn its auto-renewal off.`;
    if (holder.left || payerHasDied) {
      const whom = holder.left ? 'for a member who has left' : 'a payer who has died';
      return [{ ...about, code: 'billing_after_leaving', reason: reason(whom) }];
    }
    const forLife = inForce(terms).filter(
      ({ endsAt, timeZone }) => !endsAt || isForGood(endsAt, timeZone),
    );
    if (forLife.length === 0 || subscription.itemRemoved) return [];
    return unlessDismissed(
      { ...about, code: 'billing_life_member', reason: reason('for a life member') },
      'subscription_running',
      paidTerms(account, forLife).map(({ payment }) => payment),
    );
  });
}
