// What could not be applied, and what staff can do about it.
import { planNamed } from '../../domain/config/config.js';
import { isUuid } from '../../domain/fields.js';
import { FLAGS, type Flag } from '../../domain/payments/flags.js';
import { Refusal } from '../../domain/refusal.js';
import { OWN_EVENTS } from '../../domain/stripe/facts.js';
import { OBSTACLES } from '../../domain/terms/obstacles.js';
import { audit } from '../records/audit.js';
import type { Change, Reading } from '../records/ledger.js';
import { lockMember } from '../records/member.js';
import {
  badCursor,
  listingOf,
  windowOf,
  type Listing,
  type ListRequest,
} from '../records/lists.js';
import { findPayment } from '../payments/list-payments.js';
import { recordSale } from '../payments/record-sale.js';
import type { PaymentOrigin } from '../records/payment.js';
import { reopenEvents } from '../records/inbox.js';
import { findEvent } from '../stripe/list-events.js';
import { abandonRequest } from '../stripe/billing-requests.js';

export interface AttentionItem {
  /** A Stripe event's id, or a payment's. */
  id: string;
  kind: 'event' | 'payment';
  code: string;
  reason: string;
  at: Date;
  member: string | null;
  canRetry: boolean;
}

/** Events first, since they may be money that has bought nothing yet; then flagged payments. */
export async function listAttention(
  { db }: Reading,
  page: ListRequest,
): Promise<Listing<AttentionItem>> {
  const [kind = 'event', number] = page.cursor?.split('.') ?? [];
  if (page.cursor && (!number || !['event', 'payment'].includes(kind))) throw badCursor();
  const { after, take } = windowOf({ limit: page.limit, cursor: number });
  const window = { orderBy: { number: 'asc' }, take } as const;
  const events =
    kind === 'event'
      ? await db.stripeEvent.findMany({
          where: { state: 'attention', number: after },
          omit: { body: true },
          ...window,
        })
      : [];
  const payments = await db.payment.findMany({
    where: { flag: { not: null }, number: kind === 'payment' ? after : {} },
    ...window,
  });

  const items = [
    ...events.map(({ id, number, code, reason, receivedAt }) => ({
      id,
      number,
      kind: 'event' as const,
      code: code ?? '',
      reason: reason ?? '',
      at: receivedAt,
      member: null,
      canRetry: true,
    })),
    ...payments.map(({ id, number, flag, paidAt, memberId }) => ({
      id,
      number,
      kind: 'payment' as const,
      code: flag ?? '',
      reason: FLAGS[flag as Flag],
      at: paidAt,
      member: memberId,
      canRetry: (flag ?? '') in OBSTACLES,
    })),
  ];
  return listingOf(items, page, (item) => `${item.kind}.${item.number}`);
}

/** An event that was ignored or dismissed can be retried too, such as after its price was listed. */
export async function retryAttentionItem(change: Change, id: string): Promise<void> {
  if (isUuid(id)) return placePaymentAgain(change, id);
  const { state } = await findEvent(change, id);
  if (state === 'applied' || state === 'received') return;
  await reopenEvents(change, { id, state });
  await audit(change, {
    action: 'stripe-event.retried',
    reason: `Staff retried ${id}`,
    changes: { state: { from: state, to: 'received' } },
  });
}

export async function dismissAttentionItem(
  change: Change,
  id: string,
  note?: string,
): Promise<void> {
  if (isUuid(id)) {
    const { flag, memberId } = await findPayment(change, id);
    if (!flag) return;
    await change.db.payment.update({ where: { id }, data: { flag: null } });
    const changes = { flag: { from: flag, to: null } };
    return audit(change, {
      action: 'payment.flag-dismissed',
      reason: 'Dismissed by staff',
      note,
      memberId,
      paymentId: id,
      changes,
    });
  }
  const { type, subject } = await findEvent(change, id);
  const { count } = await change.db.stripeEvent.updateMany({
    where: { id, state: 'attention' },
    data: { state: 'dismissed' },
  });
  if (count === 0)
    throw new Refusal('conflict', 'nothing_to_dismiss', 'This event does not need attention.');
  if (type === OWN_EVENTS.request && subject) await abandonRequest(change, subject);
  const changes = { [id]: { from: 'attention', to: 'dismissed' } };
  await audit(change, {
    action: 'stripe-event.dismissed',
    reason: 'Dismissed by staff',
    note,
    changes,
  });
}

async function placePaymentAgain(change: Change, id: string): Promise<void> {
  await lockMember(change, (await findPayment(change, id)).memberId);
  const payment = await findPayment(change, id);
  const { paidAt, quantity, currency, payerId, chapterCode } = payment;
  if (payment.termId || payment.status !== 'paid' || payment.purpose !== 'term') {
    throw new Refusal(
      'conflict',
      'nothing_to_retry',
      'Only a payment that is waiting for a term can be retried. Dismiss this one.',
    );
  }
  await recordSale(change, {
    paymentId: id,
    order: { plan: planNamed(change.config, payment.planCode), paidAt, quantity },
    money: {
      source: payment.source as PaymentOrigin['source'],
      currency,
      metadata: payment.metadata as PaymentOrigin['metadata'],
    },
    holderId: payment.memberId,
    payerId,
    chapterCode,
    amount: Number(payment.amount),
    credit: 0,
  });
}
