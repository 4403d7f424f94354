// What a payment's metadata says about seats, whether Stripe or staff wrote it.
import { Refusal } from '../refusal.js';
import { MAX_SEATS, type SeatChoice } from './kinds.js';

export interface SeatInstructions {
  mix: SeatChoice[];
  /** Nobody's seat carries over to the term that this payment buys. */
  keepUnactivated: boolean;
}

export function seatInstructionsIn(metadata: Record<string, unknown> = {}): SeatInstructions {
  const { tenure_seats: seats, keep_requests_unactivated: keep } = metadata;
  return {
    mix: typeof seats === 'string' ? readMix(seats, 'tenure_seats') : [],
    keepUnactivated: /^\s*(1|true|yes|on)\s*$/i.test(String(keep)),
  };
}

/** `web:5,club:1:3000` is five web seats at the plan's price for them, and one club seat at 3000. */
export function readMix(text: string, field: string): SeatChoice[] {
  if (text.trim() === '') return [];
  return text.split(',').map((part) => {
    const [, plan, count, price] =
      /^([\w.-]{1,64}):(\d{1,6})(?::(\d{1,12}))?$/.exec(part.trim()) ?? [];
    if (!plan || Number(count) > MAX_SEATS) {
      const message = `must be written like web:5,club:1:3000 (plan, count up to ${MAX_SEATS}, price)`;
      throw Refusal.malformed('invalid_request', [{ field, message }]);
    }
    return { plan, count: Number(count), price: price === undefined ? undefined : Number(price) };
  });
}

export function writeMix(mix: SeatChoice[] = []): string | undefined {
  const parts = mix.map(({ plan, count, price }) =>
    [plan, count, price].filter((each) => each !== undefined),
  );
  return parts.map((part) => part.join(':')).join(',') || undefined;
}
