import { randomUUID } from 'node:crypto';
import { isUuid } from '../../domain/fields.js';
import type { Flag } from '../../domain/payments/flags.js';
import { Refusal } from '../../domain/refusal.js';
import type { Overrides } from '../../domain/terms/conditions.js';
import { Prisma, type Payment } from '../../prisma/database.js';
import { audit, changesOf, type NewAuditEntry } from './audit.js';
import { markBooks } from './books-mark.js';
import { asJson, type Change } from './ledger.js';
import { lockMember, type LeavingReason } from './member.js';

export type { Payment };

export const PAYMENT_STATUSES = [
  'pending',
  'paid',
  'failed',
  'partly-refunded',
  'refunded',
  'disputed',
  'lost',
  'void',
] as const;
export type PaymentStatus = (typeof PAYMENT_STATUSES)[number];

export const PAYMENT_METHODS = ['cash', 'cheque', 'transfer', 'card', 'other'] as const;
export type PaymentMethod = (typeof PAYMENT_METHODS)[number];

export const METHODS: Record<PaymentMethod, string> = {
  cash: 'Cash',
  cheque: 'Cheque',
  transfer: 'Bank transfer',
  card: 'Card',
  other: 'Other',
};

/** What a correction needs in order to enter a payment again. Release 0.1 kept none of it. */
export interface AsEntered extends Overrides {
  price?: number;
  /** The credit that the holder had. */
  credit?: number;
  /** The terms that it bought for members whom it was then moved from. */
  voidTerms?: string[];
  /** How the holder had left, if this payment brought them back. */
  rejoined?: { reason: LeavingReason; at: string };
  /** While it is void: the plan that its term went back to, and the payments that took its place. */
  upgradedFrom?: string;
  freed?: { id: string; flag: string }[];
  /** While it is flagged `priced_for_other_days`: the days that were left when the change was priced. */
  pricedDays?: number;
  /** It is void because its line of a bank statement was unmatched. */
  unmatched?: true;
  /** While it is void, the flag that it had. */
  flag?: string | null;
}

export function asEnteredOf({ asEntered }: Payment): AsEntered {
  return asEntered as AsEntered;
}

/** How the money came, whatever it buys. */
export interface PaymentOrigin {
  source: 'stripe' | 'offline';
  key?: string;
  currency: string;
  method?: PaymentMethod | null;
  reference?: string;
  lineId?: string;
  metadata?: Record<string, unknown>;
  stripeCustomerId?: string | null;
  stripePaymentIntentId?: string | null;
  stripeSubscriptionId?: string;
  stripeRecord?: object;
}

export interface NewPayment extends PaymentOrigin {
  id?: string;
  purpose: 'term' | 'upgrade';
  status?: PaymentStatus;
  amount: number;
  creditUsed?: number;
  paidAt: Date;
  memberId: string;
  payerId: string;
  planCode: string;
  chapterCode: string | null;
  quantity: number;
  termId: string | null;
  flag?: Flag;
  asEntered?: AsEntered;
}

export const ERASED_PAYMENT = { reference: null, metadata: {}, stripeRecord: Prisma.DbNull };

/** The money came, whatever has happened to it since. */
export function isCollected({ status }: Pick<Payment, 'status'>): boolean {
  return status !== 'pending' && status !== 'failed' && status !== 'void';
}

/** Collected, and neither void nor gone back whole. */
export function stands(payment: Pick<Payment, 'status' | 'reversedAt'>): boolean {
  return isCollected(payment) && !payment.reversedAt;
}

/** Given the id of a payment that is on record, such as a pending one, it brings that up to date. */
export async function storePayment(
  change: Change,
  details: NewPayment,
  isNew = !details.id,
): Promise<Payment> {
  const { db, now } = change;
  const {
    id = randomUUID(),
    status = 'paid',
    flag = null,
    metadata = {},
    asEntered,
    stripeRecord,
    ...columns
  } = details;
  // Money is always kept, but not what it says of a person who has been erased.
  const erased = await db.member.count({
    where: { id: { in: [details.memberId, details.payerId] }, erasedAt: { not: null } },
  });
  const data = {
    ...columns,
    status,
    flag,
    metadata: asJson(metadata),
    asEntered: asEntered && asJson(asEntered),
    stripeRecord: stripeRecord && asJson(stripeRecord),
    ...(erased > 0 && ERASED_PAYMENT),
  };
  const before = isNew ? null : await db.payment.findUnique({ where: { id } });
  const payment = before
    ? await db.payment.update({ where: { id }, data })
    : await db.payment.create({ data: { ...data, id, createdAt: now } });
  await audit(change, {
    action: status === 'paid' ? 'payment.recorded' : `payment.${status}`,
    reason: details.source === 'stripe' ? 'Stripe reported it' : 'Paid offline',
    memberId: payment.memberId,
    termId: payment.termId ?? undefined,
    paymentId: id,
    changes: changesOf(before && factsOf(before), factsOf(payment)),
  });
  return payment;
}

/** Changes a stored payment and audits the difference. The caller holds the holder's lock. */
export async function updatePayment(
  change: Change,
  before: Payment,
  data: Prisma.PaymentUncheckedUpdateInput,
  why: Pick<NewAuditEntry, 'action' | 'reason' | 'note'>,
): Promise<Payment> {
  const after = await change.db.payment.update({ where: { id: before.id }, data });
  const changes = changesOf(factsOf(before), factsOf(after));
  const personal = changesOf({ reference: before.reference }, { reference: after.reference });
  if (Object.keys({ ...changes, ...personal }).length === 0) return after;
  const about = {
    memberId: after.memberId,
    termId: after.termId ?? undefined,
    paymentId: after.id,
  };
  await audit(change, { ...why, ...about, changes, personal });
  await markBooks(change, after.memberId);
  return after;
}

/** Locks a payment's holder, then reads the payment as it stands under that lock. */
export async function lockPayment(change: Change, id: string): Promise<Payment> {
  const read = async (): Promise<Payment> => {
    const payment = isUuid(id) ? await change.db.payment.findUnique({ where: { id } }) : null;
    if (!payment) throw Refusal.missing('payment', id);
    return payment;
  };
  const holder = await lockMember(change, (await read()).memberId);
  const payment = await read();
  // It was moved to another member while this waited.
  return payment.memberId === holder.id ? payment : lockPayment(change, id);
}

function factsOf(payment: Payment): object {
  const { status, currency, method, paidAt, reversedAt, flag } = payment;
  return {
    ...{ status, amount: Number(payment.amount), currency, method, paidAt, reversedAt, flag },
    refunded: Number(payment.refunded) || null,
    plan: payment.planCode,
    payer: payment.payerId,
  };
}
