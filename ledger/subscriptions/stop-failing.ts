// Someone who pays another way must not also be charged by a subscription that had stopped collecting.
import { planNamed } from '../../domain/config/config.js';
import { trackOf } from '../../domain/config/plan.js';
import { isFailing } from '../../domain/stripe/subscription.js';
import { layOut } from '../../domain/terms/chain.js';
import { isStopped } from '../../domain/terms/term.js';
import type { Change, Reading } from '../records/ledger.js';
import type { Membership, MembershipKey } from '../records/membership.js';
import type { Payment } from '../records/payment.js';
import type { StoredTerm } from '../records/term.js';
import { billingSubscriptions, withAutoRenewal } from './auto-renewal.js';
import { requestOfStripe } from './request-of-stripe.js';
import { lastTermOf } from './subscription-of.js';

const REASON = 'The membership was paid for another way';

/** `terms` has the new purchase. Gives them as they stand with those subscriptions stopped. */
export async function stopFailing(
  change: Change,
  membership: Membership,
  terms: StoredTerm[],
): Promise<StoredTerm[]> {
  const { now } = change;
  if (!terms.some((term) => !isStopped(term) && (!term.endsAt || term.endsAt > now))) return terms;
  await stopNeverPaid(change, membership);
  const failing = (await billingSubscriptions(change, terms)).filter((row) =>
    isFailing(row, lastTermOf(terms, row), now),
  );
  for (const row of failing)
    await requestOfStripe(change, row.id, 'stop', { term: lastTermOf(terms, row), reason: REASON });
  return failing.length > 0 ? layOut(await withAutoRenewal(change, terms)) : terms;
}

/** Stripe keeps a subscription whose first debit failed, and would charge at its next period. */
export async function stopNeverPaid(
  change: Change,
  { memberId, track, chapterCode }: MembershipKey,
): Promise<void> {
  const unpaid = await unpaidFirstInvoices(change, memberId);
  for (const { stripeSubscriptionId: id, status, ...sold } of unpaid) {
    const isSame =
      sold.chapterCode === chapterCode &&
      trackOf(planNamed(change.config, sold.planCode)) === track;
    if (id && status === 'failed' && isSame)
      await requestOfStripe(change, id, 'stop', { term: { memberId }, reason: REASON });
  }
}

/** Of a member's subscriptions that have no term yet, and that nobody has stopped. */
export function unpaidFirstInvoices({ db }: Reading, memberId: string): Promise<Payment[]> {
  return db.payment.findMany({
    where: {
      memberId,
      status: { in: ['pending', 'failed'] },
      subscription: { terms: { none: {} }, behindTermId: null, endedAt: null, requestsMade: 0 },
    },
    distinct: 'stripeSubscriptionId',
  });
}
