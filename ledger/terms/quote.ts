import { dayOf } from '../../domain/calendar.js';
import { chapterFor, planOnSale } from '../../domain/config/config.js';
import { trackOf } from '../../domain/config/plan.js';
import type { Moment } from '../../domain/fields.js';
import type { Recipient } from '../../domain/messages/plan-messages.js';
import { checkMix, type SeatChoice } from '../../domain/seats/kinds.js';
import type { Overrides } from '../../domain/terms/conditions.js';
import { refuseObstacle } from '../../domain/terms/obstacles.js';
import { inOrder, timelineOf, type TimelineEvent } from '../../domain/timeline/timeline.js';
import type { Reading } from '../records/ledger.js';
import { findMember } from '../records/member.js';
import { asRecipient, findMembership } from '../records/membership.js';
import { occasionsFor } from '../records/planned-messages.js';
import { judgedAt } from './list-terms.js';
import { greetingAfter, placePurchase } from './purchase.js';
import type { StoredTerm } from '../records/term.js';

export interface QuoteRequest extends Overrides {
  plan: string;
  at?: Moment;
  member?: string;
  chapter?: string | null;
  quantity?: number;
  seats?: SeatChoice[];
}

export interface Quote {
  term: StoredTerm;
  price: number;
  credit: number;
  /** The price less the member's credit. */
  amount: number;
  timeline: TimelineEvent[];
}

const NEWCOMER: Recipient = { id: '', email: 'newcomer', mailStop: null, since: null };

/** Rehearses a purchase with the code that a real one takes, and stores nothing. */
export async function quote(reading: Reading, request: QuoteRequest): Promise<Quote> {
  const now = judgedAt(reading, request);
  const plan = planOnSale(reading.config, request.plan);
  checkMix(plan, request.seats);
  const chapterCode = chapterFor(reading.config, plan, request.chapter);
  const member = request.member ? await findMember(reading, request.member) : null;
  const membership =
    member &&
    (await findMembership(reading, { memberId: member.id, track: trackOf(plan), chapterCode }));
  const held = membership?.terms ?? [];

  const order = { ...request, plan, paidAt: now, quantity: request.quantity ?? 1 };
  const purchase = placePurchase({ ...reading, now }, held, order);
  if (typeof purchase === 'string') throw refuseObstacle(purchase);
  const { term, price } = purchase;
  const credit = Math.min(Number(member?.credit ?? 0), price);

  const recipients = membership?.recipients ?? [member ? asRecipient(member) : NEWCOMER];
  // A rehearsal on a past day follows today's reminders, though they did not yet exist.
  const rules = (reading.reminderRules.get(plan.code) ?? []).map((rule) => ({
    ...rule,
    since: now.toISOString(),
  }));
  const occasions = occasionsFor(
    { ...reading, reminderRules: new Map([[plan.code, rules]]) },
    term,
  );
  const greetings = recipients
    .filter(({ email }) => email)
    .map(({ id }) => ({
      at: now,
      day: dayOf(now, term.timeZone),
      kind: 'message' as const,
      template: greetingAfter(held),
      recipient: id,
    }));
  const timeline = inOrder([
    ...timelineOf({ term, occasions, recipients, onRecord: [], now }),
    ...greetings,
  ]);
  return { term, price, credit, amount: price - credit, timeline };
}
