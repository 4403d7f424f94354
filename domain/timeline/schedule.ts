// What a term's workflow is told: plain JSON, with ids and instants and nothing about a person.
import type { Occasion } from '../messages/occasions.js';
import { inOrder } from './timeline.js';
import { stateAt, transitionsOf, type Term, type TermState } from '../terms/term.js';

export type TermSignal = 'renewed' | 'cancelled' | 'datesChanged';

export type Step = { at: string; label: string } & (
  { kind: 'transition' } | { kind: 'message'; messageId: string }
);

export interface TermSchedule {
  revision: number;
  member: string;
  plan: string;
  chapter: string | null;
  state: TermState;
  endsAt: string | null;
  /** A lifetime term has nothing to wake for, but stays open for edits and for operators. */
  endless: boolean;
  steps: Step[];
}

const LABELS: Record<TermState, string> = {
  pending: 'the term is waiting to start',
  active: 'start: access begins',
  renewed: 'start: access begins',
  expiring: 'end: the grace period begins',
  expired: 'cutoff: access ends',
  cancelled: 'cancellation: access ends',
};

export function workflowIdOf(termId: string): string {
  return `term/${termId}`;
}

export function termIdOf(workflowId: string): string | undefined {
  return /^term\/(.+)/.exec(workflowId)?.[1];
}

export function isEndless(term: Term, now: Date): boolean {
  return term.endsAt === null && stateAt(term, now) !== 'cancelled';
}

export function stepsOf(
  term: Term,
  mail: { occasions: Occasion[]; scheduled: { id: string; key: string; dueAt: Date }[] },
  now: Date,
): Step[] {
  const transitions = transitionsOf(term)
    .filter(({ at }) => at > now)
    .map(({ at, state }) => ({ kind: 'transition' as const, at, label: LABELS[state] }));
  const messages = mail.scheduled.map(({ id, key, dueAt }) => ({
    kind: 'message' as const,
    at: dueAt,
    label: mail.occasions.find((occasion) => occasion.key === key)?.label ?? key,
    messageId: id,
  }));
  return inOrder([...transitions, ...messages]).map((step) => ({
    ...step,
    at: step.at.toISOString(),
  }));
}
