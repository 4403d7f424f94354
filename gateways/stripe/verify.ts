import Stripe from 'stripe';
import { Refusal } from '../../domain/refusal.js';
import type { ReceivedEvent } from '../../domain/stripe/facts.js';
import { OTHER_TYPE, STRIPE_EVENT_TYPES } from './read-event.js';

const TOLERANCE_SECONDS = 300;

/** Checks a delivery against each secret in turn, so that one can be rolled without a gap. */
export function verifyEvent(raw: Buffer, signature: string, secrets: string[]): ReceivedEvent {
  const body = raw.toString('utf8');
  if (!secrets.some((secret) => isSignedWith(body, signature, secret))) {
    throw new Refusal(
      'malformed',
      'invalid_signature',
      'The Stripe-Signature header does not match this body.',
    );
  }
  const { id, type } = parse(body);
  if (!isName(id) || !isName(type)) {
    throw new Refusal(
      'malformed',
      'invalid_event',
      'The body is not a Stripe event: it needs an id and a type.',
    );
  }
  return { id, type, body, ignoredAs: STRIPE_EVENT_TYPES.includes(type) ? undefined : OTHER_TYPE };
}

function isSignedWith(body: string, signature: string, secret: string): boolean {
  try {
    return (
      Stripe.webhooks.signature?.verifyHeader(body, signature, secret, TOLERANCE_SECONDS) ?? false
    );
  } catch {
    // The SDK's message can hold part of the secret, so it goes no further.
    return false;
  }
}

function parse(body: string): { id?: unknown; type?: unknown } {
  try {
    return (JSON.parse(body) as object | null) ?? {};
  } catch {
    return {};
  }
}

function isName(value: unknown): value is string {
  return typeof value === 'string' && /^[\x21-\x7e]{1,255}$/.test(value);
}
