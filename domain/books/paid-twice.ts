// Time that two payments bought.
import { latest, roughDays, sameInstant } from '../calendar.js';
import { takesOver } from '../terms/handover.js';
import { isRenewalDue } from '../terms/renewal.js';
import {
  hasChosenStart,
  inForce,
  paidTerms,
  termsOf,
  type Account,
  type PaidTerm,
  type Setting,
} from './account.js';
import {
  aboutPaid,
  datesInWords,
  lengthInWords,
  paymentInWords,
  unlessDismissed,
  type Finding,
} from './finding.js';
import { DAY_MS, lengthOf, slackOf, timeOf, timeSold } from './time-sold.js';

export function paidTwice(account: Account, setting: Setting): Finding[] {
  return account.memberships.flatMap(({ terms }) => {
    const running = paidTerms(account, inForce(terms));
    return [
      ...running.flatMap((later, index) =>
        running.slice(0, index).flatMap((earlier) => overlap(account, earlier, later, setting)),
      ),
      ...paidTerms(account, terms).flatMap((cancelled) => paidAgain(account, cancelled, running)),
    ];
  });
}

function overlap(account: Account, a: PaidTerm, b: PaidTerm, { plans }: Setting): Finding[] {
  if (!meet(a, b) || hasChosenStart(a) || hasChosenStart(b)) return [];
  const [first, next] = a.term.startsAt <= b.term.startsAt ? [a.term, b.term] : [b.term, a.term];
  // Stripe credits the rest of a period that a switch cuts short, unless it is told not to.
  const isCredited = !account.subscriptions
    .find(({ id }) => id === next.subscriptionId)
    ?.uncredited.some((start) => sameInstant(start, next.soldStartsAt));
  const isFair = next.origin === 'billed' ? isCredited : isRenewalDue(first, next.paidAt);
  if (takesOver(next, first) && isFair) return [];

  // Time that staff added was bought by nobody.
  const bought = (paid: PaidTerm): number => Math.min(lengthOf(paid.term), timeSold(paid, plans));
  const end = (paid: PaidTerm): number => paid.term.startsAt.getTime() + bought(paid);
  const shared = Math.min(end(a), end(b)) - next.startsAt.getTime();
  const settling = next.origin === 'billed' ? roughDays(first.settle) * DAY_MS : 0;
  if (shared <= Math.max(slackOf(Math.min(bought(a), bought(b))), settling)) return [];

  const finding: Finding = {
    ...aboutPaid(account.holder.id, b),
    code: 'paid_twice',
    about: [a.term.id, b.term.id].sort(),
    reason:
      `The ${paymentInWords(b)} bought a term ${datesInWords(b.term)}, and the ${paymentInWords(a)} ` +
      `had bought ${lengthInWords(shared)} of that too. ${a.term.endsAt && b.term.endsAt ? 'Move one term behind the other, or refund' : 'Void or refund'} a payment.`,
  };
  // The flag is on a subscription's first payment, and speaks for its later periods too.
  const periods = termsOf(account).filter(
    ({ id, origin, subscriptionId }) =>
      id === next.id ||
      (origin === 'billed' && first.origin === 'paid' && subscriptionId === next.subscriptionId),
  );
  const payments = paidTerms(account, periods).map(({ payment }) => payment);
  return unlessDismissed(finding, 'overlaps_paid_time', payments);
}

/** Cancelling a term takes no money out of the books, though it is how a typing error is often met. */
function paidAgain(account: Account, paid: PaidTerm, running: PaidTerm[]): Finding[] {
  const { term, payment } = paid;
  if (payment.source !== 'offline' || term.cancellation !== 'now') return [];
  const used = timeOf(term.cancelledAt) - latest(term.startsAt, term.paidAt).getTime();
  const sinceEntry = timeOf(term.cancelledAt) - term.createdAt.getTime();
  const again = running.find((each) => each.payment.number > payment.number && meet(each, paid));
  // A back-dated entry that is cancelled at once and entered again starts where it did.
  const isRetyped =
    sinceEntry <= 7 * DAY_MS &&
    !!again &&
    again.term.startsAt.getTime() - term.startsAt.getTime() <= 7 * DAY_MS;
  if (!again || (used > 7 * DAY_MS && !isRetyped)) return [];
  const reason =
    `The ${paymentInWords(paid)} still counts as revenue, though its term was cancelled and the ` +
    `${paymentInWords(again)} bought those days. Void it if it was a mistake, or else refund it.`;
  return [{ ...aboutPaid(account.holder.id, paid), code: 'cancelled_and_paid_again', reason }];
}

function meet({ term: a }: PaidTerm, { term: b }: PaidTerm): boolean {
  return a.startsAt.getTime() < timeOf(b.endsAt) && b.startsAt.getTime() < timeOf(a.endsAt);
}
