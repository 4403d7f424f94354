// What could not be applied or does not add up, and what staff can do about it.
import { isUuid } from '../../domain/fields.js';
import { FLAGS, type Flag } from '../../domain/payments/flags.js';
import { Refusal } from '../../domain/refusal.js';
import { OWN_EVENTS } from '../../domain/stripe/facts.js';
import { OBSTACLES } from '../../domain/terms/obstacles.js';
import { listFindings } from '../books/list-findings.js';
import { dismissFinding, isFindingId, retryFinding } from '../books/settle-finding.js';
import { findPayment } from '../payments/list-payments.js';
import { retryPayment } from '../payments/retry-payment.js';
import { audit } from '../records/audit.js';
import { reopenEvents } from '../records/inbox.js';
import type { Change, Reading } from '../records/ledger.js';
import {
  badCursor,
  listingOf,
  windowOf,
  type Listing,
  type ListRequest,
} from '../records/lists.js';
import { abandonRequest } from '../stripe/billing-requests.js';
import { findEvent } from '../stripe/list-events.js';

export const ATTENTION_KINDS = ['event', 'payment', 'finding'] as const;

export interface AttentionItem {
  /** A Stripe event's id, a payment's or a finding's. */
  id: string;
  kind: (typeof ATTENTION_KINDS)[number];
  code: string;
  reason: string;
  at: Date;
  member: string | null;
  term: string | null;
  payment: string | null;
  canRetry: boolean;
}

type Listed = AttentionItem & { cursor: string | number };

/** Events first, since they may be money that has bought nothing yet; then flagged payments; then findings. */
export async function listAttention(
  reading: Reading,
  page: ListRequest,
): Promise<Listing<AttentionItem>> {
  const cursor = /^finding\.(.*)$/.exec(page.cursor ?? '')?.[1];
  const items = cursor === undefined ? await eventsAndPayments(reading, page) : [];
  const limit = page.limit + 1 - items.length;
  if (limit > 0) {
    const { data } = await listFindings(reading, { limit, cursor }, 'marked');
    items.push(...data.map((finding) => ({ ...finding, kind: 'finding' as const })));
  }
  return listingOf(items, page, (item) => `${item.kind}.${item.cursor}`);
}

async function eventsAndPayments({ db }: Reading, page: ListRequest): Promise<Listed[]> {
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

  const terms = await db.term.findMany({
    where: { subscriptionId: { in: events.flatMap(({ subject }) => subject ?? []) } },
    select: { id: true, memberId: true, subscriptionId: true },
    orderBy: { startsAt: 'asc' },
  });
  const lastTerms = new Map(terms.map((term) => [term.subscriptionId, term]));
  return [
    ...events.map(({ id, number, code, reason, receivedAt, subject }) => ({
      id,
      cursor: number,
      kind: 'event' as const,
      code: code ?? '',
      reason: reason ?? '',
      at: receivedAt,
      member: lastTerms.get(subject)?.memberId ?? null,
      term: lastTerms.get(subject)?.id ?? null,
      payment: null,
      canRetry: true,
    })),
    ...payments.map(({ id, number, flag, paidAt, memberId, termId }) => ({
      id,
      cursor: number,
      kind: 'payment' as const,
      code: flag ?? '',
      reason: FLAGS[flag as Flag],
      at: paidAt,
      member: memberId,
      term: termId,
      payment: id,
      canRetry: (flag ?? '') in OBSTACLES,
    })),
  ];
}

/** An event that was ignored or dismissed can be retried too, such as after its price was listed. */
export async function retryAttentionItem(change: Change, id: string): Promise<void> {
  if (isFindingId(id)) return retryFinding(change, id);
  if (isUuid(id)) return retryPayment(change, id);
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
  if (isFindingId(id)) return dismissFinding(change, id, note);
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
