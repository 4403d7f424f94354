import { latest } from '../../domain/calendar.js';
import { planNamed, planOnSale } from '../../domain/config/config.js';
import { trackOf, type Plan } from '../../domain/config/plan.js';
import { payable } from '../../domain/money.js';
import { stretchOf, type CreditRule } from '../../domain/payments/credit.js';
import { Refusal } from '../../domain/refusal.js';
import { listPrice, type SeatChoice } from '../../domain/seats/kinds.js';
import { hasTimeLeft, paidAheadOf } from '../../domain/terms/handover.js';
import { refuseObstacle } from '../../domain/terms/obstacles.js';
import { differInLength, pricedFor, priceOfChange } from '../../domain/terms/price.js';
import type { Reading } from '../records/ledger.js';
import { readMembership } from '../records/membership.js';
import { seatingsOf } from '../records/seat.js';
import { termIn, type StoredTerm } from '../records/term.js';
import { billingSubscriptions } from '../subscriptions/auto-renewal.js';
import { creditFor } from './plan-credit.js';
import { placePurchase, type Order } from './purchase.js';

export interface PlanChangeQuote {
  plan: Plan;
  /** What is to pay. If negative, it is kept as credit. */
  price: number;
  /** For each term whose unused money counts, how much does. */
  credits: { termId: string; rule: CreditRule; amount: number }[];
  /** For a plan of another length: the purchase that takes the term's place. */
  order?: Order;
}

/** What moving a term to a plan at `reading.now` costs. */
export async function quotePlanChange(
  reading: Reading,
  term: StoredTerm,
  planCode: string,
): Promise<PlanChangeQuote> {
  const { now } = reading;
  const plan = planToChangeTo(reading, term, planCode);
  if (plan.code === term.planCode)
    throw Refusal.field('same_plan', 'plan', 'is the plan that the term has');
  const { terms } = await readMembership(reading, term.membershipId);
  if (!hasTimeLeft(term, terms, now))
    throw new Refusal(
      'conflict',
      'term_over',
      'This term has no paid time left. Renew on the new plan instead.',
    );

  const old = planNamed(reading.config, term.planCode);
  const mix = (await seatingsOf(reading, [term])).get(term.id)?.mix ?? [];
  // The term's own seats on each plan, at that plan's price for them where it has one.
  const seatsOn = ({ seats }: Plan): SeatChoice[] =>
    mix.map((choice) => ({
      ...choice,
      price: seats.find((rule) => rule.plan === choice.plan)?.price ?? choice.price,
    }));
  if (differInLength(old, plan))
    return quoteOtherLength(reading, term, {
      plan,
      paidAt: now,
      quantity: term.quantity,
      seats: seatsOn(plan),
    });

  const priced = (each: Plan): Plan => ({
    ...each,
    price: listPrice(pricedFor(each, term, now), term.quantity, seatsOn(each)),
  });
  const [from, to] = [priced(old), priced(plan)];
  const price = payable(
    priceOfChange(term, { from, to }, now),
    reading.config.organisation.currency,
  );
  if (price >= 0) return { plan, price, credits: [] };
  const rule: CreditRule = {
    share: [from.price - to.price, from.price],
    most: -price,
    stretch: stretchOf(term),
  };
  const amount = await creditFor(reading, term.id, rule, now);
  return { plan, price: 0 - amount, credits: [{ termId: term.id, rule, amount }] };
}

/** For a plan of another length, the money that is set against the new term's price. */
export function unusedIn({ order, credits }: PlanChangeQuote): number | null {
  return order ? credits.reduce((sum, { amount }) => sum + amount, 0) : null;
}

/** A new term starts today, and the unused part of what was paid is set against its price. */
async function quoteOtherLength(
  reading: Reading,
  term: StoredTerm,
  asked: Order,
): Promise<PlanChangeQuote> {
  const { plan, paidAt } = asked;
  const { terms } = await readMembership(reading, term.membershipId);
  const ahead = plan.term.kind === 'lifetime' ? paidAheadOf(term, terms, paidAt) : [];
  const replaced = [termIn(terms, term.id), ...ahead];
  if ((await billingSubscriptions(reading, replaced)).length > 0)
    throw new Refusal(
      'conflict',
      'subscription_running',
      'A subscription renews this membership. Turn auto-renewal off first.',
    );
  const order = { ...asked, replaces: replaced.map(({ id }) => id) };
  const purchase = placePurchase(reading, terms, order);
  if (typeof purchase === 'string') throw refuseObstacle(purchase);

  const credits: PlanChangeQuote['credits'] = [];
  for (const each of replaced) {
    const rule = { stretch: stretchOf(each) };
    const amount = await creditFor(reading, each.id, rule, latest(paidAt, purchase.term.startsAt));
    credits.push({ termId: each.id, rule, amount });
  }
  return {
    plan,
    order,
    credits,
    price: credits.reduce((price, { amount }) => price - amount, purchase.price),
  };
}

export function planToChangeTo({ config }: Reading, term: StoredTerm, planCode: string): Plan {
  if (term.origin === 'billed') {
    throw new Refusal(
      'conflict',
      'billed_by_stripe',
      'Stripe bills this term, so change its subscription instead. Stripe works out the price.',
    );
  }
  const plan =
    planCode === term.planCode ? planNamed(config, planCode) : planOnSale(config, planCode);
  if (trackOf(plan) !== trackOf(planNamed(config, term.planCode))) {
    throw Refusal.field('other_track', 'plan', `"${plan.code}" is on another track`);
  }
  return plan;
}
