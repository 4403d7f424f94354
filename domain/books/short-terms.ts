// Payments whose term gives clearly less time than was sold.
import { earliest, latest, roughDays, sameInstant } from '../calendar.js';
import { takesOver } from '../terms/handover.js';
import { tiedTo } from '../terms/pins.js';
import { isStopped } from '../terms/term.js';
import {
  hasChosenEnd,
  hasChosenStart,
  inForce,
  paidTerms,
  peopleOn,
  termsOf,
  type Account,
  type HeldTerm,
  type Setting,
} from './account.js';
import { aboutPaid, datesInWords, lengthInWords, paymentInWords, type Finding } from './finding.js';
import { DAY_MS, lengthOf, slackOf, timeOf, timeSold } from './time-sold.js';

export function shortTerms(account: Account, { plans }: Setting): Finding[] {
  const terms = termsOf(account);
  return paidTerms(account, inForce(terms)).flatMap((paid): Finding[] => {
    const { term } = paid;
    const isEdited = hasChosenStart(paid) || hasChosenEnd(paid);
    const sold = isEdited ? lengthOf(term) : timeSold(paid, plans);
    const startsAt = !isEdited && ranBeforePayment(term, terms) ? term.paidAt : term.startsAt;
    const endsAt = lastOfAccess(account, term);
    const given = lengthOf({ startsAt, endsAt });
    if (given >= sold - slackOf(sold)) return [];

    const cause =
      startsAt !== term.startsAt
        ? 'began long before it was paid for'
        : sameInstant(endsAt, term.endsAt)
          ? 'is too short'
          : 'stops giving access before its end, to the member and anyone on its seats';
    const reason =
      `The ${paymentInWords(paid)} should give ${lengthInWords(sold)}, but gives ${lengthInWords(given)}: ` +
      `its term, ${datesInWords(term)}, ${cause}. Give the term its time, or refund the payment.`;
    return [{ ...aboutPaid(account.holder.id, paid), code: 'short_term', reason }];
  });
}

/** A renewal may begin before its payment by as much as the grace that it was paid in. */
function ranBeforePayment(term: HeldTerm, terms: HeldTerm[]): boolean {
  const early = term.paidAt.getTime() - term.startsAt.getTime() - 2 * DAY_MS;
  if (term.origin !== 'paid' || early <= 0) return false;
  const graces = [...terms, ...tiedTo(term, 'ahead')].map(({ endsAt, cutoffAt }) =>
    endsAt ? timeOf(cutoffAt) - endsAt.getTime() : 0,
  );
  return early > Math.max(roughDays(term.settle) * DAY_MS, ...graces);
}

/** Release 0.1 ended a term's access wherever a later one began. Often that takes nothing away. */
function lastOfAccess(account: Account, term: HeldTerm): Date | null {
  const end = earliest(term.endsAt, term.accessEndsAt);
  if (sameInstant(end, term.endsAt)) return end;
  const makesUp = (next: HeldTerm): boolean => {
    if (next.membershipId !== term.membershipId || next === term) return false;
    if (!sameInstant(next.startsAt, end)) return false;
    if (takesOver(next, term)) return true;
    const seated = new Set(peopleOn(account, next));
    const keepsPeople = peopleOn(account, term).every((id) => seated.has(id));
    return (
      keepsPeople &&
      !isStopped(next) &&
      (next.origin === 'given' || next.planCode === term.planCode)
    );
  };
  return termsOf(account).some(makesUp) ? term.endsAt : end && latest(end, term.startsAt);
}
