// A plan's subscribers keep the price that they began on, until staff move them to the present one.
import { latest } from '../../domain/calendar.js';
import { planNamed } from '../../domain/config/config.js';
import { trackOf, type Plan } from '../../domain/config/plan.js';
import { payable } from '../../domain/money.js';
import { listPrice } from '../../domain/seats/kinds.js';
import { canAutoRenew, intervalOf, nameOfInterval } from '../../domain/stripe/checkout.js';
import { OWN_EVENTS } from '../../domain/stripe/facts.js';
import { chargeDueAt } from '../../domain/stripe/subscription.js';
import { pricedAt } from '../../domain/terms/price.js';
import type { StripeSubscription } from '../../prisma/database.js';
import { audit, type Changes } from '../records/audit.js';
import { queueOwnEvent } from '../records/inbox.js';
import type { Change, Reading } from '../records/ledger.js';
import { openTerm } from '../records/membership.js';
import { queueNotice } from '../records/notices.js';
import { mixToRepeat } from '../records/seat.js';
import { toTerm, type StoredTerm } from '../records/term.js';
import { chargeOnRecord } from '../subscriptions/next-charge.js';
import { subscriptionBehind } from '../subscriptions/subscription-of.js';

export const SKIP_REASONS = {
  schedule: 'It has a schedule in Stripe, which sets its price.',
  interval: "It is billed at another interval than the plan's.",
  currency: "It is billed in another currency than the club's.",
};

const MOVED = 'subscription.price-moved';

export interface PriceMove {
  subscriptionId: string;
  term: StoredTerm;
  /** For each renewal, before discounts and tax. */
  from: number | null;
  to: number;
  skipped: keyof typeof SKIP_REASONS | null;
}

/** Those whose next renewal is on the plan and at another price. */
export async function previewPriceMoves(reading: Reading, planCode: string): Promise<PriceMove[]> {
  const plan = planNamed(reading.config, planCode);
  const codes = reading.config.plans
    .filter((each) => trackOf(each) === trackOf(plan))
    .map(({ code }) => code);
  const rows = await reading.db.term.findMany({
    where: { autoRenews: true, planCode: { in: codes } },
    orderBy: { number: 'asc' },
  });
  const moves: PriceMove[] = [];
  for (const term of rows.map(toTerm)) {
    const subscription = await subscriptionBehind(reading, term);
    if (!subscription || nextPlanOf(reading, subscription, term) !== plan) continue;
    const to = await renewalPriceOf(reading, term, plan);
    const { amount: from } = await chargeOnRecord(reading, subscription);
    if (from === to && subscription.amount !== null) continue;
    const skipped = reasonToSkip(reading, plan, subscription);
    moves.push({ subscriptionId: subscription.id, term, from, to, skipped });
  }
  return moves;
}

/** Each is a request of its own, so one that Stripe refuses stops no other. */
export async function moveSubscribers(change: Change, planCode: string): Promise<PriceMove[]> {
  const moves = await previewPriceMoves(change, planCode);
  for (const { subscriptionId, term, from, to, skipped } of moves) {
    const waiting = { subject: subscriptionId, type: OWN_EVENTS.movePrice, state: 'received' };
    if (skipped || (await change.db.stripeEvent.count({ where: waiting })) > 0) continue;
    await queueOwnEvent(change, 'movePrice', subscriptionId, 'bulk');
    await audit(change, {
      action: MOVED,
      reason: "Moved to the plan's price from the next renewal",
      memberId: term.memberId,
      termId: term.id,
      changes: { amount: { from, to } },
    });
  }
  return moves;
}

export function nextPlanOf(
  { config }: Reading,
  { planCode }: StripeSubscription,
  term: StoredTerm,
): Plan {
  return planNamed(config, planCode ?? term.nextPlanCode ?? term.planCode);
}

export async function renewalPriceOf(
  reading: Reading,
  term: StoredTerm,
  plan: Plan,
): Promise<number> {
  const { config } = reading;
  const mix = plan.seats.length > 0 ? await mixToRepeat(reading, term, plan) : [];
  const priced = pricedAt(plan, latest(chargeDueAt(term) ?? reading.now, reading.now), config);
  return payable(listPrice(priced, term.quantity, mix), config.organisation.currency);
}

export function reasonToSkip(
  { config }: Reading,
  plan: Plan,
  { scheduled, every, currency }: Pick<StripeSubscription, 'scheduled' | 'every' | 'currency'>,
): PriceMove['skipped'] {
  if (scheduled) return 'schedule';
  if (!canAutoRenew(plan) || (every && every !== nameOfInterval(intervalOf(plan))))
    return 'interval';
  return currency && currency !== config.organisation.currency ? 'currency' : null;
}

/** Once for each move by staff, however many tries it took. */
export async function tellOfPrice(change: Change, termId: string): Promise<void> {
  const { membership } = await openTerm(change, termId);
  const move = await change.db.auditEntry.findFirst({
    where: { termId: { in: membership.terms.map(({ id }) => id) }, action: MOVED },
    orderBy: { id: 'desc' },
  });
  const { amount } = (move?.changes ?? {}) as Changes;
  if (!move || amount?.from === amount?.to) return;
  const notice = { template: 'price-change', termId, key: `price-change/${move.id}` };
  await queueNotice(change, notice, membership.recipients);
}
