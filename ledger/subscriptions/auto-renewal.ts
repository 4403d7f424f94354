import { Refusal } from '../../domain/refusal.js';
import {
  debitAwaitedUntil,
  hasEnded,
  isPaused,
  mayStillBill,
  mayStillCharge,
  willRenew,
} from '../../domain/stripe/subscription.js';
import { layOut } from '../../domain/terms/chain.js';
import { withPins } from '../../domain/terms/pins.js';
import type { StripeSubscription } from '../../prisma/database.js';
import { lockName, type Change, type Reading } from '../records/ledger.js';
import { openTerm } from '../records/membership.js';
import { saveTerms } from '../records/save-terms.js';
import { findTerm, termIn, type StoredTerm } from '../records/term.js';
import { requestOfStripe } from './request-of-stripe.js';
import {
  billingOf,
  lastTermOf,
  paidThroughOf,
  refusePaused,
  subscriptionBehind,
  subscriptionsOf,
} from './subscription-of.js';

/** Marks the last term of each subscription that will renew, or whose renewal is on its way. */
export async function withAutoRenewal(
  reading: Reading,
  terms: StoredTerm[],
): Promise<StoredTerm[]> {
  const rows = await subscriptionsOf(reading, terms);
  return terms.map((term) => {
    const own = rows.filter((row) => lastTermOf(terms, row) === term);
    const awaitedUntil = own
      .map((row) => debitAwaitedUntil(row, term.endsAt))
      .find(Boolean)
      ?.toISOString();
    const autoRenews = own.some((row) => willRenew(billingOf(row), paidThroughOf(term)));
    return { ...withPins(term, { awaitedUntil }), autoRenews };
  });
}

/** The subscriptions behind these terms that could charge again, oldest first. */
export async function billingSubscriptions(
  reading: Reading,
  terms: StoredTerm[],
  mayGoOn = mayStillBill,
): Promise<StripeSubscription[]> {
  return (await subscriptionsOf(reading, terms)).filter((row) =>
    mayGoOn(billingOf(row), paidThroughOf(lastTermOf(terms, row))),
  );
}

/** Two subscriptions never bill for one track: the newest stays. The others keep their paid time. */
export async function keepOneSubscription(change: Change, terms: StoredTerm[]): Promise<void> {
  const running = await billingSubscriptions(change, terms);
  for (const row of running.slice(0, -1)) {
    const { id, request, requestFailed, cancelAt } = row;
    // Staff dismissed the request, or Stripe could not do better: asking again would never stop.
    if (request === 'abandoned' || requestFailed || (request === 'stop' && cancelAt)) continue;
    await requestOfStripe(change, id, 'stop', {
      term: lastTermOf(terms, row),
      reason: 'A newer subscription bills for the same track',
    });
  }
}

/** Locks a term's subscription, which must come before the lock on its holder. */
export async function lockSubscription(change: Change, termId: string): Promise<void> {
  const { subscriptionId } = await findTerm(change, termId);
  if (subscriptionId) await lockName(change, `subscription/${subscriptionId}`);
}

/** Turning it off is not leaving: the term runs on, and gets the ordinary reminders. */
export async function setAutoRenewal(
  change: Change,
  termId: string,
  on: boolean,
): Promise<StoredTerm> {
  await lockSubscription(change, termId);
  const { membership, term } = await openTerm(change, termId);
  const own = await subscriptionBehind(change, term);
  if (on && own && !hasEnded(own) && isPaused(own)) throw refusePaused();
  if (on && term.cancellation)
    throw new Refusal('conflict', 'term_cancelled', 'Undo the cancellation first.');
  const reason = `Auto-renewal was turned ${on ? 'on' : 'off'}`;
  const running = await billingSubscriptions(change, membership.terms);
  // A request that was refused must not be retried against this newer wish.
  const overrules = own?.requestFailed && running.some(({ id }) => id === own.id) === on;
  if (own && overrules)
    await requestOfStripe(change, own.id, on ? 'renew' : 'stop', { term, reason });
  else if (!on)
    for (const { id } of running) await requestOfStripe(change, id, 'stop', { term, reason });
  else if (
    own?.status === 'unpaid' ||
    (running.length === 0 && !(await resume(change, term, reason)))
  ) {
    throw new Refusal(
      'conflict',
      'checkout_needed',
      'No subscription can be resumed. Start one with a checkout that has autoRenew.',
    );
  }
  const terms = layOut(await withAutoRenewal(change, membership.terms));
  return termIn(
    await saveTerms(change, membership, terms, { action: 'term.subscription-changed', reason }),
    term.id,
  );
}

/** For a cancellation: stops the subscription behind the term, if one could still charge. */
export async function stopBilling(
  change: Change,
  term: StoredTerm,
  terms: StoredTerm[],
): Promise<void> {
  const behind = terms.filter(({ subscriptionId }) => subscriptionId === term.subscriptionId);
  for (const { id } of await billingSubscriptions(change, behind, mayStillCharge)) {
    await requestOfStripe(change, id, 'stop', { term, reason: CANCELLED });
  }
}

/** For an undone cancellation: resumes the subscription, if it was the cancellation that stopped it. */
export async function resumeBilling(
  change: Change,
  term: StoredTerm,
  terms: StoredTerm[],
): Promise<void> {
  const last = await change.db.auditEntry.findFirst({
    where: { termId: term.id, action: 'subscription.stopped' },
    orderBy: { id: 'desc' },
  });
  const byCancellation =
    last?.reason === CANCELLED && !!term.cancelledAt && last.at >= term.cancelledAt;
  if (byCancellation && (await billingSubscriptions(change, terms)).length === 0)
    await resume(change, term, 'The cancellation was undone');
}

const CANCELLED = 'Its term was cancelled';

async function resume(change: Change, term: StoredTerm, reason: string): Promise<boolean> {
  const row = await subscriptionBehind(change, term);
  if (!row || hasEnded(row) || billingOf(row).itemRemoved) return false;
  await requestOfStripe(change, row.id, 'renew', { term, reason });
  return true;
}
