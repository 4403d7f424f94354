import { latest } from '../calendar.js';
import { collectingUntil, type Term } from '../terms/term.js';
import type { Snapshot } from './facts.js';

/** What we have asked Stripe to do with a subscription. */
export type BillingRequest = 'stop' | 'renew';

export interface Billing {
  /** Null until Stripe has described the subscription itself. */
  status: string | null;
  cancelAt: Date | null;
  trialEnd: Date | null;
  collectionPaused: boolean;
  /** The membership's item was taken off it, and only others are left. */
  itemRemoved: boolean;
  /** A request that Stripe has neither confirmed nor refused. */
  pendingRequest: BillingRequest | null;
}

const ENDED = ['canceled', 'incomplete_expired'];

export function hasEnded({ status }: Pick<Billing, 'status'>): boolean {
  return ENDED.includes(status ?? '');
}

/** Whether it could charge for anything after `paidThrough`, as it is or once it is unpaused. */
export function mayStillCharge(billing: Billing, paidThrough: Date): boolean {
  const { pendingRequest, cancelAt, trialEnd } = billing;
  if (hasEnded(billing) || pendingRequest === 'stop') return false;
  const nextCharge = latest(paidThrough, trialEnd ?? paidThrough);
  return pendingRequest === 'renew' || cancelAt === null || cancelAt > nextCharge;
}

/** Whether that would be for the membership. */
export function mayStillBill(billing: Billing, paidThrough: Date): boolean {
  return !billing.itemRemoved && mayStillCharge(billing, paidThrough);
}

/** Whether Stripe will try to collect after `paidThrough`. An unknown status does, which locks nobody out. */
export function willRenew(billing: Billing, paidThrough: Date): boolean {
  return !isPaused(billing) && billing.status !== 'unpaid' && mayStillBill(billing, paidThrough);
}

export function isPaused({
  status,
  collectionPaused,
}: Pick<Billing, 'status' | 'collectionPaused'>): boolean {
  return collectionPaused || status === 'paused';
}

/** Stripe has given up on the renewal after `last`, or has had its time. The member may pay another way. */
export function isFailing(
  { status }: Pick<Billing, 'status'>,
  last: Term | undefined,
  now: Date,
): boolean {
  const until = last && collectingUntil(last);
  return status === 'unpaid' || (status === 'past_due' && !!until && until <= now);
}

const DAY_MS = 86_400_000;
// A debit can take fourteen working days. The limit is for one whose outcome is never heard.
const LONGEST_DEBIT_MS = 30 * DAY_MS;

/** How long a bank debit for the time after `endsAt` is waited for, if one is on its way. */
export function debitAwaitedUntil(
  { debitAt, declinedAt }: Record<'debitAt' | 'declinedAt', Date | null>,
  endsAt: Date | null,
): Date | null {
  if (!debitAt || !endsAt || (declinedAt && declinedAt >= debitAt)) return null;
  const isRenewal = debitAt.getTime() > endsAt.getTime() - DAY_MS;
  return isRenewal ? new Date(debitAt.getTime() + LONGEST_DEBIT_MS) : null;
}

export function supersedes(
  snapshot: Snapshot,
  known: { status: string | null; seenAt: Date | null; seenRank: number },
): boolean {
  // An ended subscription never starts again, whatever the clocks say.
  if (hasEnded(snapshot) !== hasEnded(known)) return hasEnded(snapshot);
  if (!known.seenAt) return true;
  return (snapshot.at.getTime() - known.seenAt.getTime() || snapshot.rank - known.seenRank) >= 0;
}

/** A change counts once it is paid for or on account, not while its invoice is failing. */
export function isPaidUp({ status }: Snapshot): boolean {
  return status === 'active' || status === 'trialing';
}

/** Stripe's times are whole seconds. */
export function isLater(a: Date, b: Date): boolean {
  return a.getTime() > b.getTime() + 1000;
}

/** When the next charge is due: at the end of the last term, but never within time that was billed. */
export function chargeDueAt({
  endsAt,
  billedUntil,
}: Record<'endsAt' | 'billedUntil', Date | null>): Date | null {
  const due = endsAt && latest(endsAt, billedUntil ?? endsAt);
  return due && new Date(Math.ceil(due.getTime() / 1000) * 1000);
}

/** It only waits out time that was paid for or given, so Stripe has no period to prorate. */
export function isPutOff({ status }: Pick<Billing, 'status'>, term: { trial: boolean }): boolean {
  return status === 'trialing' && !term.trial;
}
