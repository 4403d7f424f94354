import { chapterFor, planNamed } from '../../domain/config/config.js';
import type { OneOff } from '../../domain/stripe/facts.js';
import { instructionsIn, type Instructions } from '../../domain/stripe/metadata.js';
import { takeTurn, type Change } from '../ledger.js';
import { recordSale, type Sale } from '../payments/record-sale.js';
import { recordUpgrade } from '../payments/record-upgrade.js';
import { isCollected, type Payment } from '../payments/store-payment.js';
import { identify } from './identify.js';
import { APPLIED, ignored, reopenEventsAbout, type Verdict } from './inbox.js';
import { learnFrom } from './learn-from.js';
import { listedItems } from './plans-of-prices.js';
import { recordUncollected } from './record-uncollected.js';
import { updateStanding } from './update-standing.js';

/** However many events describe a one-off payment, they end as one payment and at most one term. */
export async function applyOneOff(change: Change, news: OneOff): Promise<Verdict> {
  await takeTurn(change, `payment/${news.key}`);
  const found = await change.db.payment.findUnique({ where: { key: news.key } });
  const known = found && (await learnFrom(change, found, news));
  if (known && isCollected(known)) return APPLIED;
  // Every declined card would otherwise make a member.
  if (!known && news.status === 'failed' && !news.sessionId)
    return ignored('No payment was under way');

  const metadata = { ...(known?.metadata as object | undefined), ...news.metadata };
  const instructions = instructionsIn(metadata);
  const sale = await saleOf(change, { ...news, metadata }, { instructions, known });
  if (!sale) return ignored('It names no plan and sold no listed price');

  if (news.status === 'paid') {
    const { tenure_upgrade: termId, tenure_upgrade_from: from } = instructions;
    const payment = termId
      ? await recordUpgrade(change, sale, { termId, from })
      : await recordSale(change, sale);
    await updateStanding(change, payment.id);
  } else {
    await recordUncollected(change, sale, { status: news.status, known });
  }
  if (!known) await reopenEventsAbout(change, news.key);
  return APPLIED;
}

async function saleOf(
  change: Change,
  news: OneOff,
  { instructions, known }: { instructions: Instructions; known: Payment | null },
): Promise<Sale | null> {
  const { config } = change;
  const [listed, ...others] = await listedItems(change, news.items);
  const code = instructions.tenure_plan ?? listed?.plan.code ?? known?.planCode;
  if (!code) return null;
  const plan = planNamed(config, code);
  const chapterCode = chapterFor(config, plan, instructions.tenure_chapter);
  const named = known && !instructions.tenure_member ? { tenure_member: known.memberId } : {};
  return {
    ...(await identify(change, news.buyer, { ...instructions, ...named })),
    paymentId: known?.id,
    order: {
      plan,
      paidAt: news.at,
      quantity: instructions.tenure_quantity ?? listed?.quantity ?? known?.quantity ?? 1,
    },
    chapterCode,
    amount: news.amount,
    credit: instructions.tenure_credit ?? 0,
    flag: others.length > 0 || known?.flag === 'several_plans' ? 'several_plans' : undefined,
    money: {
      source: 'stripe',
      key: news.key,
      currency: news.currency || config.organisation.currency,
      metadata: news.metadata,
      stripeCustomerId: news.buyer.customerId ?? known?.stripeCustomerId,
      stripePaymentIntentId: news.paymentIntentId,
      stripeRecord: news.record,
    },
  };
}
