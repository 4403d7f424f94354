// The one decision about a term's mail. Workflows, quotes and forecasts all follow it.
import { dayOf, daysBetween, sameInstant } from '../calendar.js';
import { stateAt, type Term } from '../terms/term.js';
import type { Occasion, Suppression } from './occasions.js';

export const MESSAGE_STATES = ['scheduled', 'sent', 'captured', 'suppressed', 'failed'] as const;
export type MessageState = (typeof MESSAGE_STATES)[number];

export type MailStop = 'opted-out' | 'bounced' | 'complained';

export interface Recipient {
  id: string;
  email: string | null;
  mailStop: MailStop | null;
  /** They have resigned, died or been removed. */
  hasLeft?: boolean;
  /** When a manager was added; null for the holder. */
  since: Date | null;
}

export interface PlannedMessage {
  key: string;
  recipientId: string;
  /** Counts up when a message that went out is armed again. */
  round: number;
  template: string;
  dueAt: Date;
  state: MessageState;
  reason: string | null;
  /** When it went out or failed for good. */
  finishedAt: Date | null;
}

export interface MailFacts {
  term: Term;
  occasions: Occasion[];
  recipients: Recipient[];
  onRecord: PlannedMessage[];
  now: Date;
}

const DAYS_BEFORE_REPEAT = 14;

/** Every message of the term that has not gone out, as it should stand at `now`. */
export function planMessages(facts: MailFacts): PlannedMessage[] {
  const planned = facts.recipients.flatMap((recipient) =>
    facts.occasions.flatMap((occasion) => planOne(facts, occasion, recipient)),
  );
  const orphans = facts.onRecord
    .filter(
      (message) =>
        message.state === 'scheduled' && !planned.some((other) => sameMessage(other, message)),
    )
    .map((message) => suppressed(message, 'removed'));
  return [...planned, ...orphans];
}

export function sameMessage(a: PlannedMessage, b: PlannedMessage): boolean {
  return a.key === b.key && a.recipientId === b.recipientId && a.round === b.round;
}

function planOne(facts: MailFacts, occasion: Occasion, recipient: Recipient): PlannedMessage[] {
  const { key, template, dueAt } = occasion;
  const rounds = facts.onRecord
    .filter((message) => message.key === key && message.recipientId === recipient.id)
    .sort((a, b) => a.round - b.round);
  const gone = rounds.findLast((message) => message.finishedAt !== null);
  const round = gone ? gone.round + 1 : 1;
  const waiting = rounds.find((message) => message.round === round);
  const unmoved = waiting !== undefined && sameInstant(waiting.dueAt, dueAt);
  const message: PlannedMessage = {
    key,
    recipientId: recipient.id,
    round,
    template,
    dueAt,
    state: 'scheduled',
    reason: null,
    finishedAt: null,
  };

  // A moment that passed in silence stays silent, even if the reason has since gone.
  if (unmoved && waiting.state === 'suppressed' && dueAt <= facts.now) return [waiting];
  if (gone?.finishedAt) {
    const zone = facts.term.timeZone;
    const rested =
      daysBetween(dayOf(gone.finishedAt, zone), dayOf(dueAt, zone)) >= DAYS_BEFORE_REPEAT;
    const armed = rested && (unmoved || dueAt > facts.now);
    if (!armed) return waiting ? [suppressed(message, 'already-sent')] : [];
  }
  const reason = against(occasion, recipient) ?? staleness(facts, occasion, recipient);
  return [reason ? suppressed(message, reason) : message];
}

function against(occasion: Occasion, recipient: Recipient): Suppression | null {
  if (recipient.hasLeft) return 'left';
  if (occasion.suppression) return occasion.suppression;
  if (recipient.since && occasion.dueAt < recipient.since) return 'before-recipient';
  if (!recipient.email) return 'no-email';
  return occasion.isReminder ? recipient.mailStop : null;
}

function staleness(facts: MailFacts, occasion: Occasion, recipient: Recipient): Suppression | null {
  const { term, occasions, now } = facts;
  if (occasion.dueAt > now) return null;
  const overtaken = occasions.some(
    (other) => other.dueAt > occasion.dueAt && other.dueAt <= now && !against(other, recipient),
  );
  if (overtaken) return 'superseded';
  return occasion.states.includes(stateAt(term, now)) ? null : 'no-longer-true';
}

export function suppressed(message: PlannedMessage, reason: Suppression): PlannedMessage {
  return { ...message, state: 'suppressed', reason };
}
