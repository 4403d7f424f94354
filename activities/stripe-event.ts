import { Refusal } from '../domain/refusal.js';
import { OWN_EVENTS, type LookedUp } from '../domain/stripe/facts.js';
import { needAccount, StripeUnavailable } from '../gateways/stripe/client.js';
import { lookUp, rereadSubscription } from '../gateways/stripe/look-up.js';
import { readEvent, type ReadEvent } from '../gateways/stripe/read-event.js';
import { carryOutRequest } from '../gateways/stripe/subscriptions.js';
import { refuseOtherMode } from '../ledger/stripe/account.js';
import { applyEvent, subjectOf, whatIsKnown } from '../ledger/stripe/apply-event.js';
import { APPLIED, settleEvent, type EventOutcome } from '../ledger/records/inbox.js';
import { applyReread, confirmRequest, pendingRequest } from '../ledger/stripe/billing-requests.js';
import type { Dependencies } from './dependencies.js';

type Parts = Pick<Dependencies, 'ledger' | 'stripe' | 'log'>;

// About half a minute: a member who paid does not wait longer for Stripe's API to come back.
const TRIES_BEFORE_DOING_WITHOUT = 5;
// About four minutes. The next sync that reaches Stripe tries again.
const TRIES_BEFORE_ATTENTION = 12;

/** Ends with the event applied, ignored or waiting with a reason, unless another try could help. */
export async function processEvent(parts: Parts, id: string, attempt: number): Promise<void> {
  const { ledger, log } = parts;
  const reading = await ledger.read();
  const event = await reading.db.stripeEvent.findUnique({ where: { id } });
  if (event?.state !== 'received') return;
  const actor = `stripe:${id}`;
  let subject = event.subject ?? undefined;
  try {
    if (subject && (event.type === OWN_EVENTS.request || event.type === OWN_EVENTS.refresh)) {
      return await tellStripe(parts, { id, type: event.type, subscriptionId: subject }, attempt);
    }
    const read = readEvent(event);
    subject = subjectOf(read.fact);
    const otherMode = await refuseOtherMode(reading, read, parts.stripe?.live);
    if (otherMode) return await ledger.write(actor, (change) => settleEvent(change, id, otherMode));
    const lookedUp = await investigate(parts, read, attempt);
    await ledger.write(actor, (change) => applyEvent(change, id, lookedUp));
  } catch (error) {
    if (!(error instanceof Refusal) && attempt < TRIES_BEFORE_ATTENTION) throw error;
    const outcome = outcomeOf(error);
    log.warn(
      { eventId: id, code: outcome.code, err: error instanceof Refusal ? undefined : error },
      'A Stripe event needs attention',
    );
    await ledger.write(actor, (change) => settleEvent(change, id, { ...outcome, subject }));
  }
}

async function investigate(
  { ledger, stripe }: Parts,
  read: ReadEvent,
  attempt: number,
): Promise<LookedUp> {
  const known = await whatIsKnown(await ledger.read(), read.fact);
  try {
    return await lookUp(stripe, read, known);
  } catch (error) {
    if (!(error instanceof StripeUnavailable) || attempt < TRIES_BEFORE_DOING_WITHOUT) throw error;
    return lookUp(null, read, known).catch(() => Promise.reject(error));
  }
}

async function tellStripe(
  { ledger, stripe }: Parts,
  event: { id: string; type: string; subscriptionId: string },
  attempt: number,
): Promise<void> {
  const { id, type, subscriptionId } = event;
  const request =
    type === OWN_EVENTS.request ? await pendingRequest(await ledger.read(), subscriptionId) : null;
  const account = needAccount(
    stripe,
    `${request?.request === 'renew' ? 'resume' : 'stop'} the subscription ${subscriptionId}`,
  );
  // Stripe repeats its first answer to a key, even a 500; reading first makes a new key safe.
  const snapshot = request
    ? await carryOutRequest(account, request, `${id}/${request.number}/${attempt}`)
    : await rereadSubscription(account, subscriptionId, ledger.now());
  await ledger.write(`stripe:${id}`, async (change) => {
    await (request ? confirmRequest(change, request, snapshot) : applyReread(change, snapshot));
    await settleEvent(change, id, APPLIED);
  });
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
