import { chapterFor, planNamed } from '../../domain/config/config.js';
import type { OneOff } from '../../domain/stripe/facts.js';
import { instructionsIn, type Instructions } from '../../domain/stripe/metadata.js';
import { lockName, type Change } from '../records/ledger.js';
import { recordSale, type Sale } from '../payments/record-sale.js';
import { recordUpgrade } from '../payments/record-upgrade.js';
import { isCollected, type Payment } from '../records/payment.js';
import { identify } from './identify.js';
import { APPLIED, ignored, reopenEventsAbout, type EventOutcome } from '../records/inbox.js';
import { learnFrom } from './learn-from.js';
import { listedItems } from './plans-of-prices.js';
import { recordUncollected } from './record-uncollected.js';
import { followReversals } from './follow-reversals.js';

/** However many events describe a one-off payment, they end as one payment and at most one term. */
export async function applyOneOff(change: Change, oneOff: OneOff): Promise<EventOutcome> {
  await lockName(change, `payment/${oneOff.key}`);
  const found = await change.db.payment.findUnique({ where: { key: oneOff.key } });
  const known = found && (await learnFrom(change, found, oneOff));
  if (known && isCollected(known)) return APPLIED;
  // Every declined card would otherwise make a member.
  if (!known && oneOff.status === 'failed' && !oneOff.sessionId)
    return ignored('No payment was under way');

  const metadata = { ...(known?.metadata as object | undefined), ...oneOff.metadata };
  const instructions = instructionsIn(metadata);
  const sale = await saleOf(change, { ...oneOff, metadata }, { instructions, known });
  if (!sale) return ignored('It names no plan and sold no listed price');

  if (oneOff.status === 'paid') {
    const { tenure_upgrade: termId, tenure_upgrade_from: from } = instructions;
    const payment = termId
      ? await recordUpgrade(change, sale, { termId, from })
      : await recordSale(change, sale);
    await followReversals(change, payment.id);
  } else {
    await recordUncollected(change, sale, { status: oneOff.status, known });
  }
  if (!known) await reopenEventsAbout(change, oneOff.key);
  return APPLIED;
}

async function saleOf(
  change: Change,
  oneOff: OneOff,
  { instructions, known }: { instructions: Instructions; known: Payment | null },
): Promise<Sale | null> {
  const { config } = change;
  const [listed, ...others] = await listedItems(change, oneOff.items);
  const code = instructions.tenure_plan ?? listed?.plan.code ?? known?.planCode;
  if (!code) return null;
  const plan = planNamed(config, code);
  const chapterCode = chapterFor(config, plan, instructions.tenure_chapter);
  const named = known && !instructions.tenure_member ? { tenure_member: known.memberId } : {};
  return {
    ...(await identify(change, oneOff.buyer, { ...instructions, ...named })),
    paymentId: known?.id,
    order: {
      plan,
      paidAt: oneOff.at,
      quantity: instructions.tenure_quantity ?? listed?.quantity ?? known?.quantity ?? 1,
    },
    chapterCode,
    chapterAssumed: !instructions.tenure_chapter,
    buyerName: instructions.tenure_member ? null : oneOff.buyer.name,
    amount: oneOff.amount,
    credit: instructions.tenure_credit ?? 0,
    flag: others.length > 0 || known?.flag === 'several_plans' ? 'several_plans' : undefined,
    money: {
      source: 'stripe',
      key: oneOff.key,
      currency: oneOff.currency || config.organisation.currency,
      metadata: oneOff.metadata,
      stripeCustomerId: oneOff.buyer.customerId ?? known?.stripeCustomerId,
      stripePaymentIntentId: oneOff.paymentIntentId,
      stripeRecord: oneOff.record,
    },
  };
}
