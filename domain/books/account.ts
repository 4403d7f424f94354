// All that the books check knows of one holder.
import type { Plan } from '../config/plan.js';
import type { Billing } from '../stripe/subscription.js';
import { tiedTo } from '../terms/pins.js';
import { replacedBy } from '../terms/renewal.js';
import { isStopped, type Term } from '../terms/term.js';

export type HeldTerm = Term & { membershipId: string; planCode: string };

export interface Account<T extends HeldTerm = HeldTerm> {
  holder: { id: string; left: string | null; credit: number };
  /** Each with its terms in the order that `layOut` takes them. */
  memberships: { id: string; track: string; terms: T[] }[];
  /** Those that stand: collected, and neither void nor gone back whole. */
  payments: StandingPayment[];
  /** What changes of plan have given as credit. */
  credits: { termId: string; amount: number; at: Date }[];
  /** The seats that people have or had on terms that have not ended. */
  seats: { termId: string; memberId: string; accepted: boolean; acceptedAt: Date }[];
  subscriptions: Subscription[];
  /** Invoices that those subscriptions collected, and that have no payment on record. */
  invoices: UnrecordedInvoice[];
  /** By term. It is needed only where the term's own columns do not tell. */
  histories: Map<string, History>;
}

export interface StandingPayment {
  id: string;
  number: number;
  termId: string | null;
  purpose: string;
  source: string;
  ofSubscription: boolean;
  /** With the credit that went toward it, and less what was refunded. */
  amount: number;
  currency: string;
  paidAt: Date;
  flag: string | null;
  dismissedFlags: string[];
}

export interface Subscription extends Billing {
  id: string;
  lastTermId: string;
  paidThrough: Date;
  endedAt: Date | null;
  /** Staff dismissed a request to stop it. */
  abandoned: boolean;
  payerHasDied: boolean;
  /** The starts of the periods whose invoices gave nothing back for an earlier one. */
  uncredited: Date[];
}

export interface UnrecordedInvoice {
  id: string;
  eventId: string;
  subscriptionId: string;
  amount: number;
  currency: string;
  at: Date;
  /** Its event is listed as needing attention. */
  waits: boolean;
}

/** What the audit log says of a term. Release 0.1 kept this nowhere else. */
export interface History {
  first: { startsAt: Date; endsAt: Date | null } | null;
  startEdited: boolean;
  endEdited: boolean;
  /** Each that it has been in. */
  memberships: string[];
}

export interface Setting {
  now: Date;
  plans: Plan[];
  currency: string;
}

/** A term with the money that bought it. */
export interface PaidTerm {
  term: HeldTerm;
  payment: StandingPayment;
  history?: History;
}

/** Trials, free terms and those that staff or an import gave are left out. */
export function paidTerms({ payments, histories }: Account, terms: HeldTerm[]): PaidTerm[] {
  return terms.flatMap((term) => {
    const payment = payments.find(
      ({ termId, purpose }) => termId === term.id && purpose === 'term',
    );
    return payment && payment.amount > 0 && term.origin !== 'given'
      ? { term, payment, history: histories.get(term.id) }
      : [];
  });
}

/** Neither stopped nor replaced by a change of plan. */
export function inForce(terms: HeldTerm[]): HeldTerm[] {
  const replaced = [...terms, ...terms.flatMap((term) => tiedTo(term))].flatMap(replacedBy);
  return terms.filter((term) => !isStopped(term) && !replaced.includes(term.id));
}

export function termsOf<T extends HeldTerm>({ memberships }: Account<T>): T[] {
  return memberships.flatMap(({ terms }) => terms);
}

export function termsOnTrack({ memberships }: Account, track: string): HeldTerm[] {
  return memberships.filter((each) => each.track === track).flatMap(({ terms }) => terms);
}

export function peopleOn({ seats }: Account, term: HeldTerm): string[] {
  return seats.filter((seat) => seat.termId === term.id && seat.accepted).map((s) => s.memberId);
}

export function hasChosenStart({ term, history }: Omit<PaidTerm, 'payment'>): boolean {
  const { start } = term.pins;
  // The upgrade from 0.1 also pinned some terms that staff had only extended.
  return term.soldInDays && history ? history.startEdited : !!start && !start.kept;
}

export function hasChosenEnd({ term, history }: PaidTerm): boolean {
  return !!term.pins.end || (term.soldInDays && !!history?.endEdited);
}

/** Unlike a term that stopped with its subscription. */
export function wasEndedByStaff({ subscriptions }: Account, term: Term): boolean {
  const { endedAt } = subscriptions.find(({ id }) => id === term.subscriptionId) ?? {};
  return term.cancellation === 'now' && endedAt?.getTime() !== term.cancelledAt?.getTime();
}
