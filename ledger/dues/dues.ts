// What is owed for applications and renewals, priced by the code that then sells it.
import { addToInstant, END_OF_TIME } from '../../domain/calendar.js';
import { planNamed, type Config } from '../../domain/config/config.js';
import { trackOf, type Plan } from '../../domain/config/plan.js';
import type { SeatChoice } from '../../domain/seats/kinds.js';
import { isRenewalDue } from '../../domain/terms/renewal.js';
import { renewsInto } from '../../domain/terms/sale.js';
import { collectingUntil, isStopped } from '../../domain/terms/term.js';
import { chapterOf, stillToPay, type Application } from '../records/application.js';
import type { Reading } from '../records/ledger.js';
import { repeatedOn } from '../records/seat.js';
import type { StoredTerm } from '../records/term.js';
import { placePurchase, type PlacedPurchase } from '../terms/purchase.js';
import type { Held, Household } from './households.js';

export interface Wanted {
  memberId: string;
  plan: Plan;
  chapterCode: string | null;
  quantity: number;
  seats: SeatChoice[];
  /** Their contact, if they have no email. */
  payerId?: string;
  applicationId?: string;
  /** The term that it renews. */
  renews?: StoredTerm;
}

export interface Due extends Wanted, PlacedPurchase {
  /** The price less the member's credit. */
  amount: number;
}

/** What the household owes on a day. An application stands in place of the renewal on its track. */
export function duesOf(reading: Reading, household: Household, at: Date): Due[] {
  const applied = household.applications
    .filter((each) =>
      each.state === 'lapsed' ? at < each.since : each.state === 'awaiting-payment',
    )
    // A paper form may be entered after its money came, but last year's money was for something else.
    .filter(({ createdAt }) => createdAt < addToInstant(at, 'P60D', 'UTC'))
    .flatMap((each) => wantedBy(reading.config, each));
  const renewals = household.memberships.flatMap(({ memberId, terms }) => {
    const last = lastToRenew(terms);
    const hasLeft = household.members.find(({ id }) => id === memberId)?.left;
    if (!last || hasLeft || !isRenewalDue(last, at) || at < (collectingUntil(last) ?? at))
      return [];
    return renewalWanted(reading.config, household, last, at) ?? [];
  });
  const placeOf = ({ memberId, plan, chapterCode }: Wanted): string =>
    [memberId, trackOf(plan), chapterCode].join();
  const wanted = [...applied, ...renewals].filter(
    (each, _, all) => each === all.find((other) => placeOf(other) === placeOf(each)),
  );
  return priceAll(reading, household, wanted, at);
}

function lastToRenew(terms: StoredTerm[]): StoredTerm | undefined {
  const end = ({ endsAt }: StoredTerm): number => (endsAt ?? END_OF_TIME).getTime();
  const last = terms
    .filter((term) => !isStopped(term))
    .sort((a, b) => end(a) - end(b))
    .at(-1);
  return last?.followed || last?.cancellation ? undefined : last;
}

/** More of the same: holder, chapter and seats, on the plan that the term renews into. */
export function renewalWanted(
  config: Config,
  { mixes }: Household,
  term: StoredTerm,
  at: Date,
  by?: 'staff',
): Wanted | null {
  const plan = renewsInto(config, term, at, by);
  if (!plan) return null;
  const { memberId, chapterCode, quantity } = term;
  return {
    memberId,
    plan,
    chapterCode,
    quantity,
    seats: repeatedOn(plan, mixes.get(term.id)),
    renews: term,
  };
}

export function wantedBy(config: Config, application: Application): Wanted[] {
  // The chapter of one that has ended may have been removed.
  const { chapterCode } = application;
  if (chapterCode && !config.chapters.some(({ code }) => code === chapterCode)) return [];
  return stillToPay(application).map((applicant) => ({
    memberId: applicant.memberId ?? '',
    plan: planNamed(config, applicant.planCode),
    chapterCode: chapterOf(config, application, applicant),
    quantity: applicant.quantity,
    seats: applicant.seats,
    applicationId: application.id,
  }));
}

/** What can buy no term is left out. With no household, they are newcomers. */
export function priceAll(
  reading: Reading,
  household: Household | null,
  wanted: Wanted[],
  at: Date,
): Due[] {
  const credits = new Map(household?.members.map(({ id, credit }) => [id, Number(credit)]));
  return wanted.flatMap((each) => {
    const held = household && heldFor(household, each);
    const purchase = placePurchase(reading, held?.terms ?? [], { ...each, paidAt: at });
    if (typeof purchase === 'string') return [];
    const credit = credits.get(each.memberId) ?? 0;
    credits.set(each.memberId, Math.max(credit - purchase.price, 0));
    const member = household?.members.find(({ id }) => id === each.memberId);
    const payerId = (!member?.email && member?.contactId) || undefined;
    return { ...each, ...purchase, payerId, amount: Math.max(purchase.price - credit, 0) };
  });
}

export function heldFor({ memberships }: Household, wanted: Wanted): Held | undefined {
  const { memberId, chapterCode, plan } = wanted;
  return memberships.find(
    (each) =>
      each.memberId === memberId &&
      each.track === trackOf(plan) &&
      each.chapterCode === chapterCode,
  );
}

/** Brings what has been read up to date with a due that is paid, or would be. */
export function notePaid(household: Household, due: Due): void {
  const { memberId, chapterCode, plan, term } = due;
  const terms = due.terms.map((each) => ({ ...each, memberId, chapterCode }));
  const held = heldFor(household, due);
  if (held) held.terms = terms;
  else household.memberships.push({ memberId, chapterCode, track: trackOf(plan), terms });
  household.mixes.set(term.id, due.seats);
  for (const member of household.members)
    if (member.id === memberId) member.credit -= BigInt(due.price - due.amount);
  for (const { applicants } of household.applications)
    for (const applicant of applicants)
      if (applicant.memberId === memberId && applicant.planCode === plan.code)
        applicant.termId = term.id;
}

export function totalOf(dues: { amount: number }[]): number {
  return dues.reduce((sum, { amount }) => sum + amount, 0);
}

/** The dues at what was received for them all: the dearest bears the difference. Null if it cannot. */
export function sharedOut(dues: Due[], received: number): Due[] | null {
  const [dearest] = dues.toSorted((a, b) => b.amount - a.amount);
  const amount = received - totalOf(dues.filter((due) => due !== dearest));
  if (amount <= 0 && dues.length > 1) return null;
  return dues.map((due) => (due === dearest ? { ...due, amount } : due));
}
