import Stripe from 'stripe';
import { Refusal } from '../../domain/refusal.js';

export interface StripeSettings {
  secretKey: string;
  apiUrl?: string;
}

export interface StripeAccount {
  sdk: Stripe;
  live: boolean;
}

/** Stripe did not answer, or asked us to slow down. The same call may work later. */
export class StripeUnavailable extends Error {
  override readonly name = 'StripeUnavailable';
}

export function connectStripe({ secretKey, apiUrl }: StripeSettings): StripeAccount {
  const url = apiUrl ? new URL(apiUrl) : null;
  const secure = url?.protocol !== 'http:';
  const target = url && {
    host: url.hostname,
    port: url.port || (secure ? 443 : 80),
    protocol: secure ? ('https' as const) : ('http' as const),
  };
  return {
    sdk: new Stripe(secretKey, {
      ...target,
      telemetry: false,
      timeout: 8000,
      maxNetworkRetries: 1,
    }),
    live: secretKey.includes('_live_'),
  };
}

/** The same account, but any call fails at once. */
export function leftAlone({ live }: StripeAccount): StripeAccount {
  return {
    live,
    get sdk(): never {
      throw new StripeUnavailable('Stripe was not asked.');
    },
  };
}

export function needAccount(account: StripeAccount | null, toDo: string): StripeAccount {
  if (account) return account;
  throw new Refusal(
    'conflict',
    'stripe_key_needed',
    `Set STRIPE_SECRET_KEY, which Tenure needs to ${toDo}.`,
  );
}

export const NOT_FOUND = 'stripe_object_not_found';
export const TOO_SMALL = 'stripe_amount_too_small';
const CODES: Partial<Record<string, string>> = {
  resource_missing: NOT_FOUND,
  amount_too_small: TOO_SMALL,
};

export function isRefusedAs(error: unknown, code: string): boolean {
  return error instanceof Refusal && error.code === code;
}

/** Makes a call, and puts its failure in our terms. The SDK's own errors can hold part of the key. */
export async function ask<Result>(call: PromiseLike<Result>): Promise<Result> {
  try {
    return await call;
  } catch (error) {
    if (!(error instanceof Stripe.errors.StripeError)) throw error;
    const { statusCode: status = 0 } = error;
    if (status === 0 || status === 409 || status === 429 || status >= 500) {
      throw new StripeUnavailable(status ? `Stripe answered ${status}.` : 'Stripe did not answer.');
    }
    if (status === 401 || status === 403) {
      throw new Refusal(
        'conflict',
        'stripe_key_refused',
        'Stripe refused STRIPE_SECRET_KEY, or the key lacks a permission.',
      );
    }
    const words = error.message.replace(/\b[sr]k_\S+/g, '[key]').slice(0, 500);
    const code = status === 404 ? NOT_FOUND : (CODES[error.code ?? ''] ?? 'stripe_refused');
    throw new Refusal('against-rules', code, `Stripe says: ${words}`);
  }
}

/** For what only adds to an event: an object that is gone, or a key that may not read it, adds nothing. */
export function ifAllowed<Result>(call: Promise<Result>): Promise<Result | undefined> {
  return call.catch((error: unknown) => {
    if (error instanceof Refusal) return undefined;
    throw error;
  });
}
