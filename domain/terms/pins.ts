// What staff have done to a term, kept apart from what was sold so that it can be taken off again.
// It is stored as JSON, so its instants are ISO strings.
import type { Cancellation, Term } from './term.js';

export interface Edits {
  start?: {
    at: string;
    zone?: string;
    /** It overlapped nothing when it was set, so a term that grows into it pushes it on. */
    yields: boolean;
    /** Nobody chose it: it holds the term where an import, an upgrade or a move found it. */
    kept?: true;
  };
  /** From the end that the term would have, or from its start if it would have none. */
  end?: string;
  /** The end was taken away. */
  forLife?: true;
  /** Extensions, counted on from that end. */
  months?: number;
  /** From the end, in place of the grace that was sold. */
  cutoff?: string;
}

/** A neighbour that has gone to another chapter or track, as it stands there. */
export interface Tie extends Pick<Term, 'id' | 'anchorDay' | 'timeZone' | 'cancellation'> {
  /** It comes before this term. */
  ahead: boolean;
  startsAt: string;
  endsAt: string | null;
  cutoffAt: string | null;
  cancelledAt: string | null;
  keepsPlaceFor?: string[];
  replaces?: string[];
}

export interface Pins extends Edits {
  /** Set when staff cancel it: the terms that were queued behind it then, which do not move up. */
  keepsPlaceFor?: string[];
  /** The cancellation that a void term had before. */
  beforeVoid?: { cancellation: Cancellation; cancelledAt: string };
  /** What staff had cancelled before its money went back. */
  beforeStop?: { cancellation: Cancellation; cancelledAt: string; keepsPlaceFor: string[] };
  /** Purchases that were paid in the instant that its money went back, but before that. */
  stoppedAfter?: string[];
  /** A bank debit for its renewal is on its way. */
  awaitedUntil?: string;
  ties?: Tie[];
  /**
   * Terms that were sold in another membership, and how each lay when the two were joined. It was
   * not sold as their renewal, and never queues behind one that it overlapped.
   */
  joined?: Record<string, { overlapped: boolean; merged: boolean }>;
  /** The holders whose memberships were joined to its own. It stays if one of those passes back. */
  notFrom?: string[];
}

/** As much of a term as its neighbours need. */
export type Neighbour = Pick<
  Term,
  | 'id'
  | 'startsAt'
  | 'endsAt'
  | 'cutoffAt'
  | 'anchorDay'
  | 'timeZone'
  | 'cancellation'
  | 'cancelledAt'
  | 'pins'
  | 'replaces'
>;

/** A pin that is given as undefined is taken off. */
export function withPins<T extends Pick<Term, 'pins'>>(term: T, pins: Pins): T {
  return { ...term, pins: JSON.parse(JSON.stringify({ ...term.pins, ...pins })) as Pins };
}

export function editsOf({ start, end, forLife, months, cutoff }: Edits): Edits {
  return { start: start?.kept ? undefined : start, end, forLife, months, cutoff };
}

export function isEdited({ pins }: Pick<Term, 'pins'>): boolean {
  return Object.values(editsOf(pins)).some((edit) => edit !== undefined);
}

/** The cutoff that staff set, or null if it follows the end. */
export function ownCutoffOf({ pins, cutoffAt }: Pick<Term, 'pins' | 'cutoffAt'>): Date | null {
  return pins.cutoff ? cutoffAt : null;
}

export function tieTo(term: Neighbour, ahead: boolean): Tie {
  const { id, anchorDay, timeZone, cancellation, pins, replaces } = term;
  return {
    ...{ id, ahead, anchorDay, timeZone, cancellation },
    startsAt: term.startsAt.toISOString(),
    endsAt: term.endsAt?.toISOString() ?? null,
    cutoffAt: term.cutoffAt?.toISOString() ?? null,
    cancelledAt: term.cancelledAt?.toISOString() ?? null,
    ...(pins.keepsPlaceFor && { keepsPlaceFor: pins.keepsPlaceFor }),
    ...(replaces.length > 0 && { replaces }),
  };
}

export function tiedTo({ pins }: Pick<Term, 'pins'>, side?: 'ahead' | 'behind'): Neighbour[] {
  const instant = (iso: string | null): Date | null => (iso ? new Date(iso) : null);
  return (pins.ties ?? [])
    .filter(({ ahead }) => !side || ahead === (side === 'ahead'))
    .map((tie) => ({
      ...tie,
      startsAt: new Date(tie.startsAt),
      endsAt: instant(tie.endsAt),
      cutoffAt: instant(tie.cutoffAt),
      cancelledAt: instant(tie.cancelledAt),
      pins: { keepsPlaceFor: tie.keepsPlaceFor },
      replaces: tie.replaces ?? [],
    }));
}
