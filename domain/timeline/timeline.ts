import { dayOf, latest, type Day } from '../calendar.js';
import { planMessages, type MailFacts } from '../messages/plan-messages.js';
import { transitionsOf, type TermState } from '../terms/term.js';

export const EVENT_KINDS = ['start', 'message', 'grace', 'cutoff', 'cancellation'] as const;

export interface TimelineEvent {
  at: Date;
  day: Day;
  kind: (typeof EVENT_KINDS)[number];
  /** For a change of state: the state that it opens. */
  state?: TermState;
  /** For a message: which, and the member who gets it. */
  template?: string;
  recipient?: string;
}

const KIND_OF: Record<TermState, TimelineEvent['kind']> = {
  pending: 'start',
  active: 'start',
  renewed: 'start',
  expiring: 'grace',
  expired: 'cutoff',
  cancelled: 'cancellation',
};

/** Every change of state in a term's life, and every message that is still to go out. */
export function timelineOf(facts: MailFacts): TimelineEvent[] {
  const { term, now } = facts;
  const transitions = transitionsOf(term).map(({ at, state }) => ({
    at,
    kind: KIND_OF[state],
    state,
  }));
  const messages = planMessages(facts)
    .filter(({ state }) => state === 'scheduled')
    .map(({ dueAt, template, recipientId }) => ({
      at: latest(dueAt, now),
      kind: 'message' as const,
      template,
      recipient: recipientId,
    }));
  return inOrder(
    [...transitions, ...messages].map((event) => ({
      ...event,
      day: dayOf(event.at, term.timeZone),
    })),
  );
}

export function inOrder<Event extends { at: Date }>(events: Event[]): Event[] {
  return events.toSorted((a, b) => a.at.getTime() - b.at.getTime());
}
