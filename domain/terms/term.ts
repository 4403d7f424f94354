import { addToInstant, dayBefore, dayOf, latest, type Day, type Duration } from '../calendar.js';
import type { Renewal, TermRule } from '../config/plan.js';

export const TERM_STATES = [
  'pending',
  'active',
  'expiring',
  'expired',
  'renewed',
  'cancelled',
] as const;
export type TermState = (typeof TERM_STATES)[number];

/**
 * Where a term's start comes from:
 * - `paid`: the day of payment and the renewal policy
 * - `queued`: the end of the term before it
 * - `set`: staff or an import
 * - `billed`: the period that Stripe billed
 */
export type Placement = 'paid' | 'queued' | 'set' | 'billed';

export type Cancellation = 'now' | 'at-end' | 'refund' | 'dispute';

export interface Span {
  startsAt: Date;
  /** Null for life. */
  endsAt: Date | null;
  /** The day of the month that a run aims to end on, when a short month has cut it. */
  anchorDay: number | null;
}

/** What was sold. A term keeps these, so a later change to its plan leaves it alone. */
export interface Conditions {
  rule: TermRule;
  renewal: Renewal;
  grace: Duration;
  settle: Duration;
  timeZone: string;
}

export interface Term extends Span, Conditions {
  id: string;
  createdAt: Date;
  paidAt: Date;
  placement: Placement;
  /** The end was given by hand, so the term keeps its length and not its rule when it moves. */
  endSet: boolean;
  cutoffAt: Date | null;
  cutoffSet: boolean;
  autoRenews: boolean;
  cancellation: Cancellation | null;
  cancelledAt: Date | null;

  // The rest follows from the above and from the term's neighbours; `layOut` fills it in.
  /** The start of the term that continues this one. */
  handoverAt: Date | null;
  /** The membership has a term that ends later, with or without a gap, or another that auto-renews. */
  followed: boolean;
  /** When the cancellation takes effect. */
  stopsAt: Date | null;
  accessEndsAt: Date | null;
}

export function stateAt(term: Term, at: Date): TermState {
  if (term.stopsAt && at >= term.stopsAt) return 'cancelled';
  if (at < term.startsAt) return 'pending';
  if (term.handoverAt) return 'renewed';
  if (!term.endsAt || at < term.endsAt) return 'active';
  return term.cutoffAt && at < term.cutoffAt ? 'expiring' : 'expired';
}

export function givesAccess(term: Term, at: Date): boolean {
  return at >= term.startsAt && (!term.accessEndsAt || at < term.accessEndsAt);
}

/** Cancelled with its paid time, unlike a term that only will not go on. */
export function isStopped(term: Term): term is Term & { cancelledAt: Date } {
  return term.cancelledAt !== null && term.cancellation !== 'at-end';
}

export function firstDayOf(term: Pick<Term, 'startsAt' | 'timeZone'>): Day {
  return dayOf(term.startsAt, term.timeZone);
}

export function lastDayOf(term: Pick<Term, 'endsAt' | 'timeZone'>): Day | null {
  return term.endsAt && dayBefore(term.endsAt, term.timeZone);
}

/** The cutoff that follows from the end. A renewal that is being collected gets time to settle. */
export function naturalCutoff(term: Term): Date | null {
  if (!term.endsAt) return null;
  const afterGrace = addToInstant(term.endsAt, term.grace, term.timeZone);
  return term.autoRenews ? latest(afterGrace, settledAt(term, term.endsAt)) : afterGrace;
}

export function settledAt(term: Conditions, endsAt: Date): Date {
  return addToInstant(endsAt, term.settle, term.timeZone);
}

export interface Transition {
  at: Date;
  state: TermState;
}

/** Every change of state in the term's life, in order. */
export function transitionsOf(term: Term): Transition[] {
  const instants = [term.startsAt, term.endsAt, term.cutoffAt, term.stopsAt];
  const times = new Set(instants.flatMap((at) => (at ? [at.getTime()] : [])));
  return [...times]
    .sort((a, b) => a - b)
    .map((time) => ({ at: new Date(time), state: stateAt(term, new Date(time)) }))
    .filter(({ at, state }) => state !== stateAt(term, new Date(at.getTime() - 1)));
}

type Origin = Pick<Term, 'id' | 'createdAt' | 'paidAt' | 'placement'>;

/** A term that nothing has happened to yet. `layOut` gives it its cutoff and its neighbours. */
export function newTerm(origin: Origin, conditions: Conditions, span: Span): Term {
  return {
    ...origin,
    ...conditions,
    ...span,
    endSet: false,
    cutoffAt: null,
    cutoffSet: false,
    autoRenews: false,
    cancellation: null,
    cancelledAt: null,
    handoverAt: null,
    followed: false,
    stopsAt: null,
    accessEndsAt: null,
  };
}
