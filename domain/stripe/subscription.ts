import type { Invoice, InvoiceLine, Snapshot } from './facts.js';

/** What we have asked Stripe to do with a subscription. */
export type BillingRequest = 'stop' | 'renew';

export interface Billing {
  /** Null until Stripe has described the subscription itself. */
  status: string | null;
  cancelAt: Date | null;
  collectionPaused: boolean;
  /** A request that Stripe has not yet confirmed. */
  pendingRequest: BillingRequest | null;
}

const ENDED = ['canceled', 'incomplete_expired'];
// Stripe adds statuses. An unknown one is taken to collect, which locks nobody out.
const NOT_COLLECTING = ['unpaid', 'paused'];

export function hasEnded({ status }: Pick<Billing, 'status'>): boolean {
  return ENDED.includes(status ?? '');
}

/** Whether it could charge for time after `paidThrough`, as it is or once it is unpaused. */
export function mayStillBill(billing: Billing, paidThrough: Date): boolean {
  if (hasEnded(billing) || billing.pendingRequest === 'stop') return false;
  return (
    billing.pendingRequest === 'renew' ||
    billing.cancelAt === null ||
    billing.cancelAt > paidThrough
  );
}

/** Whether Stripe will try to collect for the time after `paidThrough`. */
export function willRenew(billing: Billing, paidThrough: Date): boolean {
  const paused = billing.collectionPaused || NOT_COLLECTING.includes(billing.status ?? '');
  return !paused && mayStillBill(billing, paidThrough);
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

/** The line that says what an invoice bought, and those that only charge for earlier changes. */
export function splitLines<Line extends InvoiceLine>(
  lines: Line[],
): { bought: Line | undefined; changes: Line[] } {
  // An invoice's own period looks backwards; the line has the period that was bought.
  const charges = lines
    .filter(({ credit, start, end }) => !credit && start < end)
    .sort((a, b) => b.end.getTime() - a.end.getTime() || b.start.getTime() - a.start.getTime());
  // A switch from monthly to yearly can have prorations alone, one of which carries the new year.
  const bought = charges.find(({ proration }) => !proration) ?? charges[0];
  return { bought, changes: charges.filter((line) => line !== bought && line.proration) };
}

export function paidThroughOf({ lines }: Invoice): number {
  return splitLines(lines).bought?.end.getTime() ?? 0;
}
