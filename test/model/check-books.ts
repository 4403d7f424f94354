// The books check is silent, or names just what the model knows to be amiss, and that is flagged.
import { overlap } from './check-step.js';
import { GUESTS } from './club.js';
import { must } from './driver.js';
import { isStopped, type Model, type Noted } from './model.js';
import { daysOf, joining } from './sale.js';

export function checkBooks(model: Model, now: number) {
  const { terms, findings, payments, seats } = model.view;
  const isPaid = (term: Noted) =>
    term.amount + term.creditUsed > term.refunded && !isStopped(term) && !model.replacerOf(term);
  const overlapping = (term: Noted) =>
    model
      .beside(term)
      .filter((other) => isPaid(other) && overlap(terms[term.name], terms[other.name]));
  const sitsNow = (guest: string, { name }: Noted) =>
    seats.includes(`${guest} ${name}`) && terms[name].startsAt <= now && now < terms[name].endsAt;
  const causes: Record<string, (term: Noted) => boolean> = {
    paid_twice: (term) => overlapping(term).length > 0,
    cancelled_and_paid_again: (term) => term.stop?.how === 'now',
    payment_without_term: (term) => term.unused,
    // The member held the first part of the season already.
    short_term: (term) =>
      term.sold.kind === 'season' && daysOf(term.sold, terms[term.name]) < joining(term).days,
    upgrade_without_term: ({ stop, changes }) =>
      stop?.how === 'refund' && changes.some(({ paid }) => paid > 0),
    // The term that took its place has no seat for them.
    seat_without_access: (term) =>
      terms[term.name].startsAt > now &&
      GUESTS.some(
        (guest) =>
          seats.includes(`${guest} ${term.name}`) &&
          !model.beside(term).some((other) => !isStopped(other) && sitsNow(guest, other)),
      ),
    excess_credit: () =>
      Object.values(payments).some(({ flag }) => flag === 'credit_already_spent'),
  };
  for (const { code, term, reason, listed } of findings) {
    must(
      causes[code]?.(model.notes.get(term)),
      'books',
      `a false alarm about ${term}, ${code}: ${reason}`,
    );
    must(listed !== false, 'books', `${code} about ${term} is not under "Needs attention"`);
  }

  // Staff did not choose these dates, and no renewal policy explains them.
  const isAsSold = (term: Noted) =>
    isPaid(term) && !terms[term.name].edited && term.sold.renewal !== 'from-payment';
  for (const term of model.terms().filter(isAsSold))
    for (const other of overlapping(term).filter(isAsSold)) {
      const [a, b] = [terms[term.name], terms[other.name]];
      const shared = Math.min(a.endsAt, b.endsAt) - Math.max(a.startsAt, b.startsAt);
      const isLong =
        Math.min(daysOf(term.sold, a), daysOf(other.sold, b)) >= (term.sold.hours ? 0 : 28);
      if (!isLong || shared < Math.min(a.endsAt - a.startsAt, b.endsAt - b.startsAt) * 0.75)
        continue;
      must(
        findings.some((finding) => [term.name, other.name].includes(finding.term)),
        'books',
        `it misses that ${term.name} and ${other.name} bought the same days`,
      );
    }
}
