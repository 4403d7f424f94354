// The payment for a subscription's invoice, and the period that it bought.
import { sameInstant } from '../../domain/calendar.js';
import { chapterFor } from '../../domain/config/config.js';
import { trackOf } from '../../domain/config/plan.js';
import { moneyInWords } from '../../domain/money.js';
import type { Flag } from '../../domain/payments/flags.js';
import type { Invoice, InvoiceLine } from '../../domain/stripe/facts.js';
import { hasLengthOf, type Listed, type MembershipLines } from '../../domain/stripe/items.js';
import { OBSTACLES } from '../../domain/terms/obstacles.js';
import { isStopped, settledAt } from '../../domain/terms/term.js';
import type { StripeSubscription } from '../../prisma/database.js';
import { mustWait } from '../applications/approval.js';
import { followTerms } from '../applications/follow-terms.js';
import { rejoin } from '../members/set-left.js';
import { openManaged } from '../memberships/managers.js';
import { doubtAbout } from '../payments/doubts.js';
import { paymentOf, type Sale } from '../payments/record-sale.js';
import { APPLIED, ignored, reopenEventsAbout, type EventOutcome } from '../records/inbox.js';
import type { Change } from '../records/ledger.js';
import { lockMember } from '../records/member.js';
import type { Membership } from '../records/membership.js';
import { storePayment, type Payment } from '../records/payment.js';
import type { StoredTerm } from '../records/term.js';
import { stopNeverPaid } from '../subscriptions/stop-failing.js';
import { lastTermOf } from '../subscriptions/subscription-of.js';
import type { Order } from '../terms/purchase.js';
import { followCollected } from './follow-reversals.js';
import { followSubscription } from './follow-subscription.js';
import { identify } from './identify.js';
import { noteAttempt } from './note-attempt.js';
import { withListed } from './plans-of-prices.js';
import { recordUncollected } from './record-uncollected.js';
import { planIn, type OpenSubscription } from './subscription-record.js';

export interface InvoiceContext {
  invoice: Invoice;
  subscription: OpenSubscription;
  /** The membership that the subscription already serves. */
  held: Membership | null;
  /** Its payment, if that was pending or had failed. */
  known: Payment | null;
  order: Order;
}

type Line = Listed<InvoiceLine>;

export async function recordUnpaidInvoice(
  change: Change,
  context: InvoiceContext,
  status: 'pending' | 'failed',
): Promise<EventOutcome> {
  const { invoice, subscription, held, known } = context;
  const { id } = subscription.row;
  // Every card that is declined at Checkout would otherwise make a member.
  if (status === 'failed' && !held && !known && invoice.lines)
    return ignored('The subscription has never been paid for');

  const termId = held?.terms.findLast(({ subscriptionId }) => subscriptionId === id)?.id;
  await recordUncollected(change, await saleOf(change, context), { status, known, termId });
  const row = await noteAttempt(change, subscription.row, status, invoice.at);
  if (held) await followSubscription(change, { ...subscription, row }, { membership: held });
  else if (!known) await reopenEventsAbout(change, id);
  return APPLIED;
}

export async function recordPeriod(
  change: Change,
  context: InvoiceContext,
  { bought, changes, credits, all }: MembershipLines<Line> & { bought: Line; all: Line[] },
): Promise<EventOutcome> {
  const { db } = change;
  const { invoice, subscription, held, order } = context;
  const { id: subscriptionId, trialEnd, status } = subscription.row;
  const sale = await saleOf(change, context);
  const holder = await lockMember(change, sale.holderId);
  const key = { memberId: holder.id, track: trackOf(order.plan), chapterCode: sale.chapterCode };
  // A debit that was under way when they left does not bring them back.
  const leftMeanwhile = !!context.known && !!holder.leftAt && context.known.paidAt <= holder.leftAt;
  const rejoined = !held && !leftMeanwhile && (await rejoin(change, holder, invoice.at));
  const membership = held ?? (await openManaged(change, key, sale.managerId));
  if (!held && !invoice.adopted && (await mustWait(change, order, membership, 'stripe'))) {
    const collected = moneyInWords(invoice.amount, sale.money.currency);
    const reason = `Stripe collected ${collected} by invoice ${invoice.id} for member ${holder.number}. ${OBSTACLES.not_approved}`;
    return { state: 'attention', code: 'not_approved', reason };
  }

  const sold = [
    ...all.filter(({ proration }) => !proration),
    ...(await withListed(change, invoice.extras)),
  ];
  const isNews = !invoice.adopted && invoice.amount > 0;
  const reasons: [Flag, boolean][] = [
    ['member_left', isNews && !rejoined && !!holder.leftAt && holder.leftAt < invoice.at],
    ['overlaps_paid_time', isNews && overlaps(membership, subscription.row, bought, !held)],
    ['other_track', await movesTrack(change, context)],
    ['several_plans', sold.some(({ listed, priceId }) => listed && priceId !== bought.priceId)],
  ];
  const flag =
    reasons.find(([, applies]) => applies)?.[0] ??
    (held ? undefined : await doubtAbout(change, membership, sale));
  const payment = await storePayment(change, {
    ...paymentOf({ ...sale, holderId: holder.id, flag }),
    amount: invoice.amount,
    termId: null,
  });

  const trial = invoice.amount === 0 && (bought.trial || (!!trialEnd && bought.end <= trialEnd));
  const named = invoice.lines && planIn(change, invoice.metadata);
  const observation = ({ start, end, listed, quantity, proration }: Line) =>
    ({
      ...{ subscriptionId, periodEnd: end, at: start, rank: Number(proration), quantity, trial },
      ...{ planCode: (listed ?? order.plan).code, assumed: !listed, named, uncredited: !credits },
    }) as const;
  await db.stripeObservation.createMany({
    data: [{ ...observation(bought), paymentId: payment.id }, ...changes.map(observation)],
  });
  await db.stripeSubscription.update({
    where: { id: subscriptionId },
    data: {
      payerId: sale.payerId,
      customerId: invoice.buyer.customerId,
      ...(!status &&
        !held &&
        hasLengthOf(bought, order.plan) && { itemId: bought.itemId, priceId: bought.priceId }),
    },
  });

  await followSubscription(change, subscription, { membership, quietly: invoice.adopted });
  await followCollected(change, payment, invoice.id);
  if (held) return APPLIED;
  await followTerms(change, holder.id);
  await stopNeverPaid(change, membership);
  await reopenEventsAbout(change, subscriptionId);
  return APPLIED;
}

async function saleOf(
  change: Change,
  { invoice, subscription: { row, instructions }, held, known, order }: InvoiceContext,
): Promise<Sale> {
  const parties = held
    ? {
        holderId: held.memberId,
        payerId: (await lockMember(change, row.payerId ?? held.memberId)).id,
      }
    : await identify(change, invoice.buyer, { tenure_member: known?.memberId, ...instructions });
  const linked = await change.db.stripeInvoiceLink.findFirst({ where: { invoiceId: invoice.id } });
  return {
    ...parties,
    paymentId: known?.id,
    order,
    chapterCode: held
      ? held.chapterCode
      : chapterFor(change.config, order.plan, instructions.tenure_chapter),
    chapterAssumed: !instructions.tenure_chapter,
    buyerName: instructions.tenure_member ? null : invoice.buyer.name,
    amount: invoice.amount,
    money: {
      source: 'stripe',
      key: invoice.id,
      currency: invoice.currency || change.config.organisation.currency,
      metadata: invoice.metadata,
      stripeCustomerId: invoice.buyer.customerId,
      stripePaymentIntentId: invoice.paymentIntentIds[0] ?? linked?.paymentIntentId ?? null,
      stripeSubscriptionId: row.id,
      stripeRecord: invoice.record,
    },
  };
}

/** The first payment after a switch in Stripe to a plan that is no part of this membership. */
async function movesTrack(
  { db }: Change,
  { held, order: { plan }, subscription }: InvoiceContext,
): Promise<boolean> {
  if (!held || held.track === trackOf(plan)) return false;
  const where = { stripeSubscriptionId: subscription.row.id, planCode: plan.code, status: 'paid' };
  return (await db.payment.count({ where })) === 0;
}

/** It begins well inside time that was paid for once, or that staff added to the period before it. */
function overlaps(
  { terms }: Membership,
  row: StripeSubscription,
  { start, end }: Line,
  isFirst: boolean,
): boolean {
  const last = lastTermOf(terms, row);
  const isBeyondBilling = (term: StoredTerm): boolean =>
    term === last
      ? !term.billedUntil ||
        term.subscriptionId !== row.id ||
        (!sameInstant(term.billedUntil, end) && !(term.endsAt && term.endsAt <= term.billedUntil))
      : isFirst && term.source === 'purchase' && !term.billedUntil;
  return terms.some(
    (term) =>
      isBeyondBilling(term) &&
      !isStopped(term) &&
      term.startsAt < start &&
      (!term.endsAt || term.endsAt > settledAt(term, start)),
  );
}
