// A plan's subscribers keep the price that they began on, until staff move them to the present one.
import { planNamed } from '../../domain/config/config.js';
import type { Plan } from '../../domain/config/plan.js';
import { payable } from '../../domain/money.js';
import { listPrice } from '../../domain/seats/kinds.js';
import { canAutoRenew, intervalOf, nameOfInterval } from '../../domain/stripe/checkout.js';
import type { StripeSubscription } from '../../prisma/database.js';
import { audit } from '../records/audit.js';
import { queueOwnEvent } from '../records/inbox.js';
import type { Change, Reading } from '../records/ledger.js';
import { openTerm } from '../records/membership.js';
import { queueNotice } from '../records/notices.js';
import { mixToRepeat } from '../records/seat.js';
import { toTerm, type StoredTerm } from '../records/term.js';
import { chargeOnRecord } from '../subscriptions/next-charge.js';

export const SKIP_REASONS = {
  schedule: 'It has a schedule in Stripe, which sets its price.',
  interval: "It is billed at another interval than the plan's.",
  currency: "It is billed in another currency than the club's.",
};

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
  const rows = await reading.db.term.findMany({
    where: {
      autoRenews: true,
      OR: [{ nextPlanCode: plan.code }, { nextPlanCode: null, planCode: plan.code }],
    },
    include: { subscription: true },
    orderBy: { number: 'asc' },
  });
  const moves: PriceMove[] = [];
  for (const { subscription, ...row } of rows) {
    if (!subscription) continue;
    const term = toTerm(row);
    const to = await renewalPriceOf(reading, term);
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
    if (skipped) continue;
    await queueOwnEvent(change, 'movePrice', subscriptionId, 'bulk');
    await audit(change, {
      action: 'subscription.price-moved',
      reason: "Moved to the plan's price from the next renewal",
      memberId: term.memberId,
      termId: term.id,
      changes: { amount: { from, to } },
    });
  }
  return moves;
}

export async function renewalPriceOf(reading: Reading, term: StoredTerm): Promise<number> {
  const { config } = reading;
  const plan = planNamed(config, term.nextPlanCode ?? term.planCode);
  const mix = plan.seats.length > 0 ? await mixToRepeat(reading, term) : [];
  return payable(listPrice(plan, term.quantity, mix), config.organisation.currency);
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

export async function tellOfPrice(change: Change, termId: string, price: number): Promise<void> {
  const { membership } = await openTerm(change, termId);
  const notice = { template: 'price-change', termId, key: `price-change/${price}` };
  await queueNotice(change, notice, membership.recipients);
}
