import { chapterFor, planNamed } from '../../domain/config/config.js';
import type { Item, OneOff } from '../../domain/stripe/facts.js';
import type { Listed } from '../../domain/stripe/items.js';
import { instructionsIn, type Instructions } from '../../domain/stripe/metadata.js';
import { recordSale, type Sale } from '../payments/record-sale.js';
import { recordUpgrade } from '../payments/record-upgrade.js';
import {
  APPLIED,
  ignored,
  NO_LISTED_PRICE,
  reopenEventsAbout,
  type EventOutcome,
} from '../records/inbox.js';
import type { Change } from '../records/ledger.js';
import { isCollected, type Payment } from '../records/payment.js';
import { lockOneOff, mayBeOnRecord, UNLINKED } from './find-one-off.js';
import { followCollected } from './follow-reversals.js';
import { identify } from './identify.js';
import { intentsOf } from './invoice-links.js';
import { learnFrom } from './learn-from.js';
import { noteDebitOf } from './note-attempt.js';
import { withListed } from './plans-of-prices.js';
import { recordUncollected } from './record-uncollected.js';

/** However many events describe a one-off payment, they end as one payment and at most one term. */
export async function applyOneOff(change: Change, oneOff: OneOff): Promise<EventOutcome> {
  const { found, invoiceId } = await lockOneOff(change, oneOff);
  const known = found && (await learnFrom(change, found, oneOff));
  if (known && isCollected(known)) return APPLIED;
  // Every declined card would otherwise make a member.
  if (!known && oneOff.status === 'failed' && !oneOff.sessionId)
    return ignored('No payment was under way');

  const metadata = { ...(known?.metadata as object | undefined), ...oneOff.metadata };
  const instructions = instructionsIn(metadata);
  const items = await withListed(change, oneOff.items);
  const code =
    instructions.tenure_plan ?? items.find(({ listed }) => listed)?.listed?.code ?? known?.planCode;
  if (!code) return applyUnsold(change, oneOff);
  if (!known && (await mayBeOnRecord(change, oneOff, invoiceId))) return UNLINKED;
  const sale = await saleOf(change, { ...oneOff, metadata }, { code, items, instructions, known });

  if (oneOff.status === 'paid') {
    const { tenure_upgrade: termId, tenure_upgrade_from: from } = instructions;
    const payment = termId
      ? await recordUpgrade(change, sale, { termId, from })
      : await recordSale(change, sale);
    await followCollected(change, payment, invoiceId);
  } else {
    await recordUncollected(change, sale, { status: oneOff.status, known });
  }
  if (!known) await reopenEventsAbout(change, oneOff.key);
  return APPLIED;
}

async function applyUnsold(change: Change, oneOff: OneOff): Promise<EventOutcome> {
  const { status, sessionId, buyer, items, at } = oneOff;
  const mayRenew = status === 'pending' && !sessionId && items.length === 0;
  if (mayRenew && buyer.customerId && (await noteDebitOf(change, buyer.customerId, at)))
    return APPLIED;
  const prices = items.flatMap(({ priceId }) => priceId ?? []).join(', ');
  return ignored(prices ? `It names no plan, and no plan lists ${prices}` : NO_LISTED_PRICE);
}

interface Sold {
  code: string;
  items: Listed<Item>[];
  instructions: Instructions;
  known: Payment | null;
}

async function saleOf(
  change: Change,
  oneOff: OneOff,
  { code, items, instructions, known }: Sold,
): Promise<Sale> {
  const { config } = change;
  const [item = items.length === 1 ? items[0] : undefined, ...others] = items.filter(
    ({ listed }) => listed,
  );
  const plan = planNamed(config, code);
  const chapterCode = chapterFor(config, plan, instructions.tenure_chapter);
  const [linked = null] =
    !oneOff.paymentIntentId && oneOff.invoiceId ? await intentsOf(change, oneOff.invoiceId) : [];
  const named = known && !instructions.tenure_member ? { tenure_member: known.memberId } : {};
  return {
    ...(await identify(change, oneOff.buyer, { ...instructions, ...named })),
    paymentId: known?.id,
    order: {
      plan,
      paidAt: oneOff.at,
      quantity: instructions.tenure_quantity ?? item?.quantity ?? known?.quantity ?? 1,
      durationDays: instructions.tenure_duration_days,
      strict: instructions.tenure_strict,
    },
    chapterCode,
    chapterAssumed: !instructions.tenure_chapter,
    buyerName: instructions.tenure_member ? null : oneOff.buyer.name,
    amount: oneOff.amount,
    credit: instructions.tenure_credit ?? 0,
    flag: others.length > 0 || known?.flag === 'several_plans' ? 'several_plans' : undefined,
    money: {
      source: 'stripe',
      key: known?.key ?? oneOff.key,
      currency: oneOff.currency || config.organisation.currency,
      metadata: oneOff.metadata,
      stripeCustomerId: oneOff.buyer.customerId ?? known?.stripeCustomerId,
      stripePaymentIntentId: oneOff.paymentIntentId ?? known?.stripePaymentIntentId ?? linked,
      stripeRecord: oneOff.record,
    },
  };
}
