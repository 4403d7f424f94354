// People who have paid, and are treated as if they had not.
import { dayInWords, sameInstant } from '../calendar.js';
import { tiedTo } from '../terms/pins.js';
import { firstDayOf, givesAccess, isStopped, type Term } from '../terms/term.js';
import {
  hasChosenStart,
  inForce,
  paidTerms,
  termsOnTrack,
  wasEndedByStaff,
  type Account,
  type HeldTerm,
  type PaidTerm,
  type Setting,
} from './account.js';
import { aboutPaid, datesInWords, paymentInWords, type Finding } from './finding.js';
import { timeOf } from './time-sold.js';

export function withoutAccess(account: Account, { now }: Setting): Finding[] {
  return account.memberships.flatMap(({ track, terms }): Finding[] => {
    const onTrack = termsOnTrack(account, track);
    if (onTrack.some((term) => givesAccess(term, now))) return [];
    const open = inForce(terms)
      .filter((term) => now.getTime() < timeOf(term.endsAt))
      .sort((a, b) => a.startsAt.getTime() - b.startsAt.getTime());
    const [paid] = paidTerms(account, open.slice(0, 1));
    if (!paid || paid.term.paidAt > now) return [];
    if (paid.term.startsAt > now && waitsOnPurpose(account, paid, onTrack, now)) return [];
    if (paid.term.startsAt <= now && wasEndedAfterHandover(account, paid.term, terms)) return [];
    const reason =
      `The member has no access today, in spite of the ${paymentInWords(paid)} for a term ` +
      `${datesInWords(paid.term)}. Have the term run from today, or refund the payment.`;
    return [{ ...aboutPaid(account.holder.id, paid), code: 'no_access', reason }];
  });
}

function waitsOnPurpose(account: Account, paid: PaidTerm, onTrack: Term[], now: Date): boolean {
  const { term } = paid;
  if (term.origin === 'billed' || hasChosenStart(paid)) return true;
  if (term.rule.kind === 'season' && firstDayOf(term) <= term.rule.firstDay) return true;
  // A change of plan starts where the term that it replaces was to start.
  const replaced = [...onTrack, ...tiedTo(term)].filter(({ id }) => term.replaces.includes(id));
  if (replaced.some(({ startsAt }) => startsAt > now)) return true;
  const endedByStaff = onTrack.filter((other) => wasEndedByStaff(account, other));
  // Staff have also chosen the gap when they passed the term ahead to someone else.
  const elsewhere = tiedTo(term, 'ahead').filter(
    (tie) => !isStopped(tie) || tie.pins.keepsPlaceFor,
  );
  return [...endedByStaff, ...elsewhere].some(({ endsAt }) => now.getTime() < timeOf(endsAt));
}

/** A term that took over from this one was then stopped. */
function wasEndedAfterHandover(account: Account, term: Term, terms: Term[]): boolean {
  return terms.some(
    (next) =>
      sameInstant(next.startsAt, term.handoverAt) &&
      isStopped(next) &&
      (next.origin === 'billed' || wasEndedByStaff(account, next)),
  );
}

/** People who took a seat on a running term, which an earlier payment has since pushed ahead. */
export function seatsWithoutAccess(account: Account, { now }: Setting): Finding[] {
  if (account.seats.length === 0) return [];
  return account.memberships.flatMap(({ terms }) => {
    const running = terms.filter((term) => givesAccess(term, now)).map(({ id }) => id);
    if (running.length === 0) return [];
    // Someone whose seat on the running term was released is meant to have none.
    const seen = new Set(
      account.seats.filter(({ termId }) => running.includes(termId)).map((seat) => seat.memberId),
    );
    const waiting = inForce(terms).filter((term) => term.startsAt > now);
    return paidTerms(account, waiting).flatMap((paid) => {
      const { term, history } = paid;
      if (hasChosenStart(paid)) return [];
      const firstStart = history?.first?.startsAt ?? term.soldStartsAt;
      return account.seats
        .filter(({ termId, accepted }) => termId === term.id && accepted)
        .filter(({ memberId, acceptedAt }) => acceptedAt >= firstStart && !seen.has(memberId))
        .map(({ memberId }): Finding => ({
          ...aboutPaid(memberId, paid),
          code: 'seat_without_access',
          about: [term.id, memberId],
          reason:
            `Their seat gives no access until ${dayInWords(firstDayOf(term))}, because its term was moved ` +
            'after they took it. Give them a seat on the term that is running.',
        }));
    });
  });
}

export function askedToRenew(account: Account, { now }: Setting): Finding[] {
  return account.memberships.flatMap(({ track, terms }) =>
    terms.flatMap((term): Finding[] => {
      if (term.followed || term.cancellation || !term.cutoffAt || term.cutoffAt <= now) return [];
      const renewal = renewalOf(account, term, track);
      if (!renewal) return [];
      const reason =
        `The member is paid up ${datesInWords(renewal.term)}, but the term ${datesInWords(term)} does not ` +
        'count as renewed, so they will be asked to pay again. Join the two, or cancel the earlier term at its end.';
      const about = { ...aboutPaid(account.holder.id, renewal), about: [term.id], term: term.id };
      return [{ ...about, code: 'asked_to_renew', reason }];
    }),
  );
}

/** A paid term that outlasts this one in its membership, or that continued it until one of them was moved. */
export function renewalOf(account: Account, term: HeldTerm, track: string): PaidTerm | undefined {
  const wasIn = ({ id, membershipId }: HeldTerm): string[] => [
    membershipId,
    ...(account.histories.get(id)?.memberships ?? []),
  ];
  const later = inForce(termsOnTrack(account, track)).filter(
    (next) =>
      timeOf(next.endsAt) > timeOf(term.endsAt) &&
      (next.membershipId === term.membershipId ||
        (sameInstant(next.startsAt, term.endsAt) &&
          wasIn(next).some((id) => wasIn(term).includes(id)))),
  );
  return paidTerms(account, later)[0];
}
