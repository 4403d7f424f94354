import { addToInstant, dayBefore, dayOf, latest, type Day, type Duration } from '../calendar.js';
import type { Renewal, TermRule } from '../config/plan.js';
import type { Edits, Pins } from './pins.js';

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
 * Where a term came from, which never changes:
 * - `paid`: a purchase, placed by its day of payment and the renewal policy
 * - `given`: staff or an import gave its dates
 * - `billed`: a period that Stripe billed
 */
export type Origin = 'paid' | 'given' | 'billed';

export const CANCELLATIONS = ['now', 'at-end', 'refund', 'dispute', 'void', 'paused'] as const;
export type Cancellation = (typeof CANCELLATIONS)[number];

export interface Span {
  startsAt: Date;
  /** The zone whose midnight that is, when it continues a term that was sold in another. */
  startZone: string | null;
  /** Null for life. */
  endsAt: Date | null;
  /** The day of the month that a run aims to end on, when a short month has cut it. */
  anchorDay: number | null;
}

export type Start = Omit<Span, 'endsAt'>;

/** A term keeps these, so a later change to its plan leaves it alone. */
export interface Conditions {
  rule: TermRule;
  renewal: Renewal;
  grace: Duration;
  settle: Duration;
  timeZone: string;
}

/** The stretch that was paid for or given. No edit changes it, to this term or to another. */
export interface Sold {
  soldStartsAt: Date;
  soldStartZone: string | null;
  soldEndsAt: Date | null;
  soldAnchorDay: number | null;
  /** It began where the term before it ended. */
  soldAsRenewal: boolean;
  /** Its rule does not give its length, so when it moves it keeps its number of days. */
  soldInDays: boolean;
}

export interface Term extends Span, Conditions, Sold {
  id: string;
  /** The order in which terms were entered. Zero until it is stored. */
  number: number;
  createdAt: Date;
  paidAt: Date;
  origin: Origin;
  /**
   * For a purchase, the edits that stood on other terms when it was entered, by term. With them
   * it can be sold again after a payment before it is corrected or heard of late. Null if it cannot.
   */
  soldWithEdits: Record<string, Edits> | null;
  /** The terms whose unused time it was set against, in a change to a plan of another length. */
  replaces: string[];
  subscriptionId: string | null;
  autoRenews: boolean;

  pins: Pins;
  cancellation: Cancellation | null;
  cancelledAt: Date | null;

  // The span and the rest follow from the above and from the term's neighbours, by `layOut`.
  cutoffAt: Date | null;
  /** When the term that continues this one takes over. */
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
export function isStopped<T extends Pick<Term, 'cancellation' | 'cancelledAt'>>(
  term: T,
): term is T & { cancelledAt: Date } {
  return term.cancelledAt !== null && term.cancellation !== 'at-end';
}

/** Entered by mistake. It counts for nothing, and is kept only so that it can be restored. */
export function isVoid({ cancellation }: Pick<Term, 'cancellation'>): boolean {
  return cancellation === 'void';
}

export function enteredBefore(term: Pick<Term, 'number'>, other: Pick<Term, 'number'>): boolean {
  return (term.number || Infinity) < (other.number || Infinity);
}

export function firstDayOf(term: Pick<Term, 'startsAt' | 'startZone' | 'timeZone'>): Day {
  return dayOf(term.startsAt, term.startZone ?? term.timeZone);
}

export function lastDayOf(term: Pick<Term, 'endsAt' | 'timeZone'>): Day | null {
  return term.endsAt && dayBefore(term.endsAt, term.timeZone);
}

/** The cutoff that follows from the end. A renewal that is being collected gets time to settle. */
export function naturalCutoff(term: Term): Date | null {
  if (!term.endsAt) return null;
  const afterGrace = addToInstant(term.endsAt, term.grace, term.timeZone);
  return latest(afterGrace, collectingUntil(term) ?? afterGrace);
}

/** Until when Stripe may still be collecting the renewal: the time to settle, or a bank debit's. */
export function collectingUntil(term: Term): Date | null {
  const { endsAt, autoRenews, pins } = term;
  const awaited = pins.awaitedUntil ? new Date(pins.awaitedUntil) : null;
  const settled = autoRenews && endsAt ? settledAt(term, endsAt) : null;
  return awaited && settled ? latest(awaited, settled) : (awaited ?? settled);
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

export function soldSpanOf(term: Sold): Span {
  const {
    soldStartsAt: startsAt,
    soldStartZone: startZone,
    soldEndsAt: endsAt,
    soldAnchorDay: anchorDay,
  } = term;
  return { startsAt, startZone, endsAt, anchorDay };
}

export function soldAs(span: Span, { renewal = false, inDays = false } = {}): Sold {
  return {
    soldStartsAt: span.startsAt,
    soldStartZone: span.startZone,
    soldEndsAt: span.endsAt,
    soldAnchorDay: span.anchorDay,
    soldAsRenewal: renewal,
    soldInDays: inDays,
  };
}

export type Entered = Pick<Term, 'id' | 'createdAt' | 'paidAt' | 'origin'>;

/** A term that nothing has happened to yet. `layOut` gives it its cutoff and its neighbours. */
export function newTerm(entered: Entered, conditions: Conditions, sold: Sold): Term {
  return {
    ...entered,
    ...conditions,
    ...sold,
    ...soldSpanOf(sold),
    number: 0,
    soldWithEdits: null,
    replaces: [],
    subscriptionId: null,
    autoRenews: false,
    pins: {},
    cancellation: null,
    cancelledAt: null,
    cutoffAt: null,
    handoverAt: null,
    followed: false,
    stopsAt: null,
    accessEndsAt: null,
  };
}
