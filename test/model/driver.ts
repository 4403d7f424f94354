// What the model needs of Tenure. Members, terms and payments go by the names that the steps give them.
export interface Step {
  kind: string;
  at: number;
  /** A payment and the term that it buys share a name. */
  term?: string;
  /** A mistake and its correction happen in one history, and what should have been done in the other. */
  only?: 'mistaken' | 'sound';
  pair?: number;
  corrects?: boolean;
  [detail: string]: any;
}

export interface Shown {
  member: string;
  chapter: string;
  plan: string;
  state: string;
  edited: boolean;
  firstDay: string;
  lastDay: string | null;
  startsAt: number;
  endsAt: number;
  cutoffAt: number;
}

/** Void terms are left out. The pure rules have no payments, credit, revenue or seats. */
export interface View {
  terms: Record<string, Shown>;
  payments?: Record<
    string,
    {
      member: string;
      amount: number;
      creditUsed: number;
      refunded: number;
      status: string;
      flag: string | null;
    }
  >;
  credit?: Record<string, number>;
  revenue?: number;
  /** "gil t3" for each seat that is taken. */
  seats?: string[];
  /** The books check. `listed` says whether staff see it under "Needs attention". */
  findings: { code: string; term: string; reason: string; listed?: boolean }[];
}

export interface Outcome {
  refused?: string;
  /** How many of its payments bought no term. */
  unused?: number;
  /** The payments that had bought no term, and now have. */
  freed?: string[];
  /** By payment: the money that came, and the credit that went with it. */
  paid?: Record<string, { amount: number; creditUsed: number }>;
  /** For a change of plan: what it costs, or if negative what it gives back. */
  balance?: number;
}

export interface Driver {
  /** The kinds of step that it has nothing for. */
  lacks: string[];
  take(step: Step): Promise<Outcome>;
  view(): Promise<View>;
  /** "ada t3" for each term or seat that gives someone access. */
  accessAt(at: number): Promise<string[]>;
  /** How many instants besides the present it can afford to ask about after a step. */
  probes: number;
  mail?(): Promise<string[]>;
}

export class Broken extends Error {
  constructor(
    readonly invariant: string,
    detail: string,
  ) {
    super(`${invariant}: ${detail}`);
  }
}

export function must(holds: unknown, invariant: string, detail: string) {
  if (!holds) throw new Broken(invariant, detail);
}
