import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '../domain/refusal.js';
import { OWN_EVENTS, type LookedUp } from '../domain/stripe/facts.js';
import { StripeUnavailable } from '../gateways/stripe/client.js';
import { lookUp } from '../gateways/stripe/look-up.js';
import { readEvent, type ReadEvent } from '../gateways/stripe/read-event.js';
import {
  APPLIED,
  settleEvent,
  waitingEvents,
  type EventOutcome,
  type WaitingEvent,
} from '../ledger/records/inbox.js';
import type { Reading, Work } from '../ledger/records/ledger.js';
import { refuseOtherMode } from '../ledger/stripe/account.js';
import {
  applyEvent,
  listedPricesOf,
  subjectOf,
  whatIsKnown,
} from '../ledger/stripe/apply-event.js';
import { failRequest } from '../ledger/stripe/billing-requests.js';
import { REQUESTS, type Parts } from './stripe-requests.js';

// About half a minute: a member who paid does not wait longer for Stripe's API to come back.
const TRIES_BEFORE_DOING_WITHOUT = 5;
// About four minutes. The next sync that reaches Stripe tries again.
const TRIES_BEFORE_ATTENTION = 12;

export async function processEvent(parts: Parts, id: string, attempt: number): Promise<void> {
  const reading = await parts.ledger.read();
  const [event] = await waitingEvents(reading, [id]);
  if (event) await tryEvent(parts, reading, event, attempt);
}

/** Ends with the event applied, ignored or waiting with a reason, unless another try could help. */
export async function tryEvent(
  parts: Parts,
  reading: Reading,
  event: WaitingEvent,
  attempt: number,
): Promise<void> {
  const { ledger, log } = parts;
  const { id } = event;
  const actor = `stripe:${id}`;
  const settle = (work: Work<EventOutcome>): Promise<void> =>
    ledger.write(actor, async (change) =>
      settleEvent(change, id, { ...(await work(change)), ...about }),
    );
  let about: Pick<EventOutcome, 'subject' | 'sessionId'> = { subject: event.subject ?? undefined };

  try {
    const request = REQUESTS[event.type];
    if (request && event.subject) {
      const record = await request(parts, event.subject, actor);
      return await settle(async (change) => {
        await record?.(change);
        return APPLIED;
      });
    }
    const read = readEvent(event);
    about = { subject: subjectOf(read.fact), sessionId: read.sessionId };
    const otherMode = await refuseOtherMode(reading, { ...event, ...read }, parts.stripe?.live);
    if (otherMode) return await settle(() => Promise.resolve(otherMode));
    const lookedUp = await investigate(parts, reading, read, attempt);
    about.subject = subjectOf(lookedUp.fact);
    await settle((change) => {
      // What was looked up depends on the prices that plans list.
      if (!isDeepStrictEqual(listedPricesOf(change), listedPricesOf(reading)))
        throw new Error('Other prices were listed meanwhile');
      return applyEvent(change, id, lookedUp);
    });
  } catch (error) {
    if (!(error instanceof Refusal) && attempt < TRIES_BEFORE_ATTENTION) throw error;
    const outcome = outcomeOf(error);
    log.warn(
      { eventId: id, code: outcome.code, err: error instanceof Refusal ? undefined : error },
      'A Stripe event needs attention',
    );
    await settle(async (change) => {
      if (event.type === OWN_EVENTS.request && event.subject)
        await failRequest(change, event.subject);
      return outcome;
    });
  }
}

async function investigate(
  { stripe }: Parts,
  reading: Reading,
  read: ReadEvent,
  attempt: number,
): Promise<LookedUp> {
  const known = whatIsKnown(reading, read.fact);
  try {
    return await lookUp(stripe, read, known);
  } catch (error) {
    if (!(error instanceof StripeUnavailable) || attempt < TRIES_BEFORE_DOING_WITHOUT) throw error;
    return lookUp(null, read, known).catch(() => Promise.reject(error));
  }
}

function outcomeOf(error: unknown): EventOutcome {
  if (error instanceof Refusal)
    return { state: 'attention', code: error.code, reason: error.message };
  if (error instanceof StripeUnavailable)
    return { state: 'attention', code: 'stripe_unavailable', reason: error.message };
  return {
    state: 'attention',
    code: 'internal_error',
    reason: 'Applying it kept failing. The log says why.',
  };
}
