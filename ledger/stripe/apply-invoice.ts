import { sameInstant } from '../../domain/calendar.js';
import { planNamed } from '../../domain/config/config.js';
import { moneyInWords } from '../../domain/money.js';
import type { Invoice, InvoiceLine, LookedUp } from '../../domain/stripe/facts.js';
import {
  isOther,
  isOwn,
  membershipLines,
  type Listed,
  type MembershipLines,
} from '../../domain/stripe/items.js';
import type { StripeSubscription } from '../../prisma/database.js';
import { APPLIED, ignored, type EventOutcome } from '../records/inbox.js';
import type { Change } from '../records/ledger.js';
import type { Membership } from '../records/membership.js';
import { isCollected } from '../records/payment.js';
import { applyOneOff } from './apply-one-off.js';
import { standBehindPrepaidTerm } from './apply-subscription-update.js';
import { followSubscription, membershipOf } from './follow-subscription.js';
import { linkAll } from './invoice-links.js';
import { withListed } from './plans-of-prices.js';
import { recordPeriod, recordUnpaidInvoice } from './record-invoice.js';
import { openSubscription, type OpenSubscription } from './subscription-record.js';

const NOT_FOR_MEMBERSHIP = 'not_for_membership';

/** A subscription's terms are the periods that Stripe billed and collected. */
export async function applyInvoice(
  change: Change,
  invoice: Invoice,
  lookedUp: LookedUp,
): Promise<EventOutcome> {
  const { id, subscriptionId, status } = invoice;
  await linkAll(change, id, invoice.paymentIntentIds);
  if (!subscriptionId) return applyLoneInvoice(change, invoice);

  const subscription = await openSubscription(change, subscriptionId, {
    snapshots: [lookedUp.reread],
    metadata: { ...lookedUp.sessionMetadata, ...invoice.metadata },
  });
  await standBehindPrepaidTerm(change, subscription);
  const held = await membershipOf(change, subscription);
  const known = await change.db.payment.findUnique({ where: { key: id } });
  const { row, usual, instructions } = subscription;
  const all = await withListed(change, invoice.lines ?? []);
  const lines = all.filter((line) => !isWait(line, subscription));
  const billed = membershipLines(lines, row, usual);
  const bought = billed.bought && !isStray(billed, row, held) ? billed.bought : undefined;
  const plan = invoice.lines ? bought && (bought.listed ?? usual) : usual;

  if (plan && status !== 'not-finalized' && !(known && isCollected(known))) {
    const order = { plan, paidAt: invoice.at, quantity: bought?.quantity ?? 1 };
    const context = { invoice, subscription, held, known, order };
    if (status !== 'paid') return recordUnpaidInvoice(change, context, status);
    if (bought) return recordPeriod(change, context, { ...billed, bought, all: lines });
  }

  if (held) await followSubscription(change, subscription, { membership: held });
  const isOurs = !!held || !!row.itemId;
  if (status === 'not-finalized' && isOurs) {
    const reason = `Stripe could not finalise the invoice ${id}, and collects nothing until it can. The Dashboard says why.`;
    return { state: 'attention', code: 'invoice_not_finalized', reason };
  }
  if ((plan ?? known) || (lines.length < all.length && invoice.amount === 0)) return APPLIED;
  if (!usual && instructions.tenure_plan) planNamed(change.config, instructions.tenure_plan);
  const extra = await applyLoneInvoice(change, { ...invoice, metadata: {} });
  if (extra.state !== 'ignored') return extra;
  return isOurs && status === 'paid' && invoice.amount > 0 && !invoice.adopted
    ? moneyForNoPlan(change, { ...invoice, lines }, row)
    : ignored('No line of the invoice is for a plan');
}

/** What an invoice charges for once buys a term as a Payment Link would. */
async function applyLoneInvoice(change: Change, invoice: Invoice): Promise<EventOutcome> {
  const { id, status, paymentIntentIds, extras } = invoice;
  if (status === 'not-finalized') return ignored('The invoice is not for a membership that renews');
  const paymentIntentId = paymentIntentIds[0] ?? null;
  return applyOneOff(change, {
    ...invoice,
    ...{ kind: 'one-off', status, paymentIntentId, sessionId: null, invoiceId: id, items: extras },
    key: paymentIntentId && paymentIntentIds.length === 1 ? paymentIntentId : id,
  });
}

/** An item that has not been heard of, billed in mid-period beside the membership and not in its place. */
function isStray(
  { bought, credits }: MembershipLines<Listed<InvoiceLine>>,
  row: StripeSubscription,
  held: Membership | null,
): boolean {
  if (!bought || credits || bought.listed || isOwn(bought, row) || !row.itemId) return false;
  return !!held?.terms.some(
    ({ subscriptionId, startsAt, billedUntil }) =>
      subscriptionId === row.id &&
      startsAt < bought.start &&
      !!billedUntil &&
      bought.start < billedUntil,
  );
}

/** Stripe invoices the wait for a later charge as a trial, though it gives no time of its own. */
function isWait({ amount, end }: InvoiceLine, { row, instructions }: OpenSubscription): boolean {
  const prepaid = end.getTime() <= (instructions.tenure_prepaid_until ?? 0) * 1000;
  return amount === 0 && (prepaid || row.chargeMovedTo.some((at) => sameInstant(at, end)));
}

/** Staff who have dismissed an invoice for a locker are not asked about it every month. */
async function moneyForNoPlan(
  { db }: Change,
  { id, amount, currency, lines }: Omit<Invoice, 'lines'> & { lines: Listed<InvoiceLine>[] },
  row: StripeSubscription,
): Promise<EventOutcome> {
  const code = NOT_FOR_MEMBERSHIP;
  const reason =
    `Stripe collected ${moneyInWords(amount, currency)} by invoice ${id} of the subscription ${row.id}, for something ` +
    "other than its membership. If it should buy a term, list its price on the membership's plan, or add the term by hand. Otherwise dismiss this.";
  const dismissed = await db.stripeEvent.findMany({
    where: { subject: row.id, code, state: 'dismissed' },
    orderBy: { number: 'desc' },
    take: 20,
  });
  const wasDismissed = ({ priceId, listed }: Listed<InvoiceLine>): boolean =>
    !listed && dismissed.some(({ body }) => body.includes(`"${priceId}"`));
  const isFamiliar =
    lines.length > 0 && lines.every((line) => isOther(line, row) && wasDismissed(line));
  return { state: isFamiliar ? 'dismissed' : 'attention', code, reason };
}
