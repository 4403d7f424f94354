// How many seats of each kind a sale gives, and what they add to its price.
import type { Plan, SeatRule } from '../config/plan.js';
import { Refusal } from '../refusal.js';

export const MAX_SEATS = 100_000;

/** One sale's own count of a kind, and its price for each seat beyond those that the plan includes. */
export interface SeatChoice {
  plan: string;
  count: number;
  price?: number;
}

/** A rule with the count that one term has. */
export type SeatKind = SeatRule;

export function usesQuantity({ seats }: Plan): boolean {
  return seats.some(({ count }) => count === 0);
}

/** Once a sale chooses a mix, a kind with no count of its own has only what the mix says. */
export function kindsOf(plan: Plan, quantity: number, mix: SeatChoice[] = []): SeatKind[] {
  const chosen = (rule: SeatRule): SeatChoice | undefined =>
    mix.find((each) => each.plan === rule.plan);
  const mixed = plan.seats.some(chosen);
  return plan.seats.map((rule) => ({
    ...rule,
    count: chosen(rule)?.count ?? (rule.count || (mixed ? 0 : quantity)),
    price: chosen(rule)?.price ?? rule.price,
  }));
}

/** The price of a whole term, before any proration. */
export function listPrice(plan: Plan, quantity: number, mix?: SeatChoice[]): number {
  return kindsOf(plan, quantity, mix).reduce(
    (sum, { count, price = 0 }, index) =>
      sum + Math.max(count - (plan.seats[index]?.count ?? 0), 0) * price,
    plan.price * quantity,
  );
}

/** Seats that nobody has put a price on are refused, or a buyer could ask for any number free. */
export function checkMix(plan: Plan, mix: SeatChoice[] = []): void {
  for (const [index, { plan: kind, count, price }] of mix.entries()) {
    const rule = plan.seats.find((each) => each.plan === kind);
    const field = `seats[${index}]`;
    if (!rule)
      throw Refusal.field(
        'no_such_seats',
        `${field}.plan`,
        `"${plan.code}" has no "${kind}" seats`,
      );
    if (mix.findIndex((each) => each.plan === kind) < index)
      throw Refusal.field('seats_listed_twice', `${field}.plan`, `"${kind}" is listed twice`);
    if (count > rule.count && (price ?? rule.price) === undefined)
      throw Refusal.field(
        'seat_price_required',
        `${field}.price`,
        `is required, since the plan sets no price for more "${kind}" seats`,
      );
  }
  if (mix.length > 0 && listPrice(plan, 1, mix) > 999_999_999_999)
    throw Refusal.field('price_too_large', 'seats', 'cost more than one payment can hold');
}

/** Which `copy` kind takes the people of which: the same seat plan first, the rest in order. */
export function matchKinds(
  before: SeatKind[],
  after: SeatKind[],
): { from: SeatKind; to: SeatKind }[] {
  const copies = (kinds: SeatKind[]): SeatKind[] => kinds.filter(({ method }) => method === 'copy');
  const [old, fresh] = [copies(before), copies(after)];
  const spare = fresh.filter(({ plan }) => !old.some((kind) => kind.plan === plan));
  return old.flatMap((from) => {
    const to = fresh.find(({ plan }) => plan === from.plan) ?? spare.shift();
    return to ? [{ from, to }] : [];
  });
}
