import { chapterFor } from '../../domain/config/config.js';
import { trackOf } from '../../domain/config/plan.js';
import type { Invoice, InvoiceLine, LookedUp } from '../../domain/stripe/facts.js';
import { splitLines } from '../../domain/stripe/subscription.js';
import { isStopped, settledAt } from '../../domain/terms/term.js';
import { rejoin } from '../members/set-left.js';
import { openManaged } from '../memberships/managers.js';
import { doubtAbout } from '../payments/doubts.js';
import { paymentOf, type Sale } from '../payments/record-sale.js';
import { markBooks } from '../records/books-mark.js';
import { APPLIED, ignored, reopenEventsAbout, type EventOutcome } from '../records/inbox.js';
import { lockName, type Change } from '../records/ledger.js';
import { lockMember } from '../records/member.js';
import type { Membership } from '../records/membership.js';
import { isCollected, storePayment } from '../records/payment.js';
import type { StoredTerm } from '../records/term.js';
import { link, reopenPossibleReversals } from './apply-reversal.js';
import { standBehindPrepaidTerm } from './apply-subscription-update.js';
import { followReversals } from './follow-reversals.js';
import { followSubscription, membershipOf } from './follow-subscription.js';
import { identify } from './identify.js';
import { subscribedItems, type WithPlan } from './plans-of-prices.js';
import { recordUncollected } from './record-uncollected.js';
import { openSubscription, type OpenSubscription } from './subscription-record.js';

type Line = WithPlan<InvoiceLine>;

/** A subscription's terms are the periods that Stripe billed and collected. */
export async function applyInvoice(
  change: Change,
  invoice: Invoice,
  lookedUp: LookedUp,
): Promise<EventOutcome> {
  const { id, subscriptionId, paymentIntentId } = invoice;
  if (paymentIntentId) {
    await lockName(change, `payment/${paymentIntentId}`);
    await link(change, { paymentIntentId, invoiceId: id });
  } else await lockName(change, `invoice/${id}`);

  const metadata = { ...lookedUp.sessionMetadata, ...invoice.metadata };
  const subscription = await openSubscription(change, subscriptionId, {
    snapshots: [lookedUp.reread],
    metadata,
  });
  await standBehindPrepaidTerm(change, subscription);
  const held = await membershipOf(change, subscriptionId);
  const named = invoice.metadata.tenure_plan?.trim() || subscription.instructions.tenure_plan;
  const { bought, changes } = splitLines(await subscribedItems(change, invoice.lines, named));
  const known = await change.db.payment.findUnique({ where: { key: id } });

  const waiting =
    bought &&
    invoice.amount === 0 &&
    bought.end.getTime() <= (subscription.instructions.tenure_prepaid_until ?? 0) * 1000;
  if (!bought || waiting || (known && isCollected(known))) {
    if (held) await followSubscription(change, subscription, { membership: held });
    if (held && !bought) await markBooks(change, held.memberId);
    return bought ? APPLIED : ignored('No line of the invoice is for a plan');
  }
  if (invoice.status === 'failed' && !held)
    return ignored('The subscription has never been paid for');

  const sale = {
    ...(await saleOf(change, invoice, { subscription, bought, held })),
    paymentId: known?.id,
  };
  if (invoice.status === 'paid') {
    await recordPaid(change, sale, { invoice, subscription, bought, changes, held });
  } else if (held) {
    const termId = held.terms.findLast((term) => term.subscriptionId === subscriptionId)?.id;
    await recordUncollected(change, sale, { status: 'failed', known, termId });
    await followSubscription(change, subscription, { membership: held });
  }
  return APPLIED;
}

interface Billed {
  subscription: OpenSubscription;
  bought: Line;
  /** The membership that the subscription already serves. */
  held: Membership | null;
}

async function saleOf(
  change: Change,
  invoice: Invoice,
  { subscription, bought, held }: Billed,
): Promise<Sale> {
  const { row, instructions } = subscription;
  const parties = held
    ? {
        holderId: held.memberId,
        payerId: (await lockMember(change, row.payerId ?? held.memberId)).id,
      }
    : await identify(change, invoice.buyer, instructions);
  const linked = await change.db.stripeInvoiceLink.findFirst({ where: { invoiceId: invoice.id } });
  return {
    ...parties,
    order: { plan: bought.plan, paidAt: invoice.at, quantity: bought.quantity },
    chapterCode: held
      ? held.chapterCode
      : chapterFor(change.config, bought.plan, instructions.tenure_chapter),
    chapterAssumed: !instructions.tenure_chapter,
    buyerName: instructions.tenure_member ? null : invoice.buyer.name,
    amount: invoice.amount,
    money: {
      source: 'stripe',
      key: invoice.id,
      currency: invoice.currency,
      metadata: invoice.metadata,
      stripeCustomerId: invoice.buyer.customerId,
      stripePaymentIntentId: linked?.paymentIntentId ?? null,
      stripeRecord: invoice.record,
    },
  };
}

async function recordPaid(
  change: Change,
  sale: Sale,
  billed: Billed & { invoice: Invoice; changes: Line[] },
): Promise<void> {
  const { invoice, subscription, bought, held } = billed;
  const { id: subscriptionId, trialEnd } = subscription.row;
  const holder = await lockMember(change, sale.holderId);
  const key = { memberId: holder.id, track: trackOf(bought.plan), chapterCode: sale.chapterCode };
  if (!held) await rejoin(change, holder, invoice.at);
  const membership = held ?? (await openManaged(change, key, sale.managerId));
  const overlaps =
    !held &&
    !invoice.adopted &&
    invoice.amount > 0 &&
    membership.terms.some((term) => isPaidPast(term, bought.start));
  const payment = await storePayment(change, {
    ...paymentOf({
      ...sale,
      holderId: holder.id,
      flag: overlaps
        ? 'overlaps_paid_time'
        : held
          ? undefined
          : await doubtAbout(change, membership, sale),
    }),
    amount: invoice.amount,
    termId: null,
  });

  const trial = invoice.amount === 0 && (bought.trial || (!!trialEnd && bought.end <= trialEnd));
  const observation = ({ start, end, plan, quantity, proration }: Line) =>
    ({
      subscriptionId,
      periodEnd: end,
      at: start,
      rank: Number(proration),
      planCode: plan.code,
      quantity,
      trial,
    }) as const;
  await change.db.stripeObservation.createMany({
    data: [{ ...observation(bought), paymentId: payment.id }, ...billed.changes.map(observation)],
  });
  await change.db.stripeSubscription.update({
    where: { id: subscriptionId },
    data: { payerId: sale.payerId, customerId: invoice.buyer.customerId },
  });

  await followSubscription(change, subscription, { membership, quietly: invoice.adopted });
  await followReversals(change, payment.id);
  if (!payment.stripePaymentIntentId && invoice.amount > 0)
    await reopenPossibleReversals(change, invoice.amount);
  if (!held) await reopenEventsAbout(change, subscriptionId);
}

/** Paid for once, running at `start`, and with more than a few days of it left. */
function isPaidPast(term: StoredTerm, start: Date): boolean {
  const running =
    term.source === 'purchase' && !term.billedUntil && !isStopped(term) && term.startsAt < start;
  return running && (!term.endsAt || term.endsAt > settledAt(term, start));
}
