// The ledger's side of moving a subscription to another plan or quantity. Stripe sets the price.
import { END_OF_TIME } from '../../domain/calendar.js';
import { planNamed, planOnSale } from '../../domain/config/config.js';
import { trackOf, type Plan } from '../../domain/config/plan.js';
import { Refusal } from '../../domain/refusal.js';
import { listPrice } from '../../domain/seats/kinds.js';
import { intervalOf, nameOfInterval, type Interval } from '../../domain/stripe/checkout.js';
import { chargeDueAt, hasEnded, isPutOff } from '../../domain/stripe/subscription.js';
import { swap } from '../../domain/terms/chain.js';
import { pricedAt } from '../../domain/terms/price.js';
import type { Change, Reading } from '../records/ledger.js';
import { openTerm } from '../records/membership.js';
import { saveTerms } from '../records/save-terms.js';
import { mixToRepeat } from '../records/seat.js';
import { findTerm } from '../records/term.js';
import { lockSubscription } from '../subscriptions/auto-renewal.js';

export interface SwitchRequest {
  plan?: string;
  quantity?: number;
  /** By default a step up applies now, and a cheaper plan at the next renewal. */
  when?: 'now' | 'at-renewal';
}

export interface PlannedSwitch {
  subscriptionId: string;
  plan: Plan;
  every: Interval;
  quantity: number;
  /** False when only the quantity changes. */
  newPrice: boolean;
  difference: 'charge' | 'credit' | 'none';
  /** For going back on a change that waits: the price of one that the subscriber had. */
  keptUnitAmount: number | null;
  /** When a new interval is to begin, if not at once. */
  from?: Date;
  /** What the term's `nextPlan` becomes. */
  nextPlan: string | null;
}

export async function planSwitch(
  reading: Reading,
  termId: string,
  request: SwitchRequest,
): Promise<PlannedSwitch> {
  const { db, config } = reading;
  const term = await findTerm(reading, termId);
  const row = term.subscriptionId
    ? await db.stripeSubscription.findUnique({ where: { id: term.subscriptionId } })
    : null;
  if (!row || hasEnded(row) || (term.followed && !term.autoRenews) || !term.billedUntil) {
    throw new Refusal(
      'conflict',
      'no_subscription',
      'This is not the current term of a running subscription.',
    );
  }
  // Stripe has moved on to a period that is not paid for, and would change or prorate that one.
  if ((chargeDueAt(term) ?? END_OF_TIME) <= reading.now)
    throw new Refusal(
      'conflict',
      'renewal_under_way',
      'Its renewal is being collected. Change it once that is paid.',
    );
  const from = planNamed(config, term.planCode);
  const plan = request.plan ? planOnSale(config, request.plan) : from;
  if (trackOf(plan) !== trackOf(from))
    throw Refusal.field('other_track', 'plan', `"${plan.code}" is on another track`);
  const quantity = request.quantity ?? term.quantity;
  const every = intervalOf(plan);
  // Such a subscription has a price of its own, made from its seats, that no plan's price can replace.
  const mixed = (await mixToRepeat(reading, term)).length > 0;
  const priced = [from, plan].some((each) => listPrice(each, 1) !== each.price);
  if (mixed || (priced && plan !== from)) {
    throw new Refusal(
      'conflict',
      'seats_priced',
      'Its seats have prices of their own. Turn auto-renewal off, and subscribe again with the new seats.',
    );
  }

  const putOff = isPutOff(row, term);
  const canWait = plan !== from && quantity === term.quantity;
  if (request.when === 'at-renewal' && !canWait)
    throw Refusal.field('cannot_wait', 'when', 'only a change of plan can wait for the renewal');
  if (putOff && (request.when === 'now' || quantity !== term.quantity))
    throw new Refusal(
      'conflict',
      'charge_moved',
      'Its next charge has been moved, so until then only the plan of its renewal can be changed.',
    );
  const today = (each: Plan): Plan => pricedAt(each, reading.now, config);
  const step = listPrice(today(plan), quantity) - listPrice(today(from), term.quantity);
  const waits =
    canWait && (request.when ?? (step < 0 || putOff ? 'at-renewal' : 'now')) === 'at-renewal';
  // With a downgrade waiting, Stripe has the lower price but the higher one was paid for.
  if (term.nextPlanCode && !waits && (plan !== from || quantity !== term.quantity)) {
    throw new Refusal(
      'conflict',
      'change_waiting',
      `A change to "${term.nextPlanCode}" is waiting. Switch back to "${from.code}" first.`,
    );
  }
  const difference = waits || term.nextPlanCode || putOff ? 'none' : step > 0 ? 'charge' : 'credit';
  const newPrice = plan.code !== (term.nextPlanCode ?? from.code);
  // Stripe starts a new period at once when the interval changes.
  const present =
    row.every ?? nameOfInterval(intervalOf(planNamed(config, term.nextPlanCode ?? from.code)));
  const dueAt =
    difference === 'none' && nameOfInterval(every) !== present ? chargeDueAt(term) : null;
  return {
    subscriptionId: row.id,
    keptUnitAmount:
      term.nextPlanCode && plan === from && row.keptUnitAmount ? Number(row.keptUnitAmount) : null,
    from: dueAt && dueAt > reading.now ? dueAt : undefined,
    plan: pricedAt(plan, (waits && chargeDueAt(term)) || reading.now, config),
    every,
    quantity,
    newPrice,
    difference,
    nextPlan: waits ? plan.code : null,
  };
}

/** Before Stripe is told, so that the news of it cannot be taken for a change that applies now. */
export async function noteNextPlan(
  change: Change,
  termId: string,
  nextPlanCode: string | null,
): Promise<void> {
  await lockSubscription(change, termId);
  const { membership, term } = await openTerm(change, termId);
  const reason = `The next renewal is on "${nextPlanCode ?? term.planCode}"`;
  if (term.subscriptionId && nextPlanCode && !term.nextPlanCode)
    await change.db.$executeRaw`
      UPDATE stripe_subscription SET kept_unit_amount = amount / ${Math.max(term.quantity, 1)} WHERE id = ${term.subscriptionId}`;
  if (term.subscriptionId && term.billedUntil && term.nextPlanCode) {
    const { subscriptionId, billedUntil: periodEnd, nextPlanCode: planCode } = term;
    await change.db.stripeObservation.deleteMany({
      where: { subscriptionId, periodEnd, planCode, paymentId: null },
    });
  }
  await saveTerms(change, membership, swap(membership.terms, { ...term, nextPlanCode }), {
    action: 'term.next-plan-chosen',
    reason,
  });
}
