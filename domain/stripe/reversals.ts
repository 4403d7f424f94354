// What refunds and disputes leave of a payment. It depends on the set of them, never on their order.
import type { Reversal } from './facts.js';

export const REVERSAL_FLAGS = [
  'partial_refund',
  'refund_failed',
  'dispute_open',
  'dispute_inquiry',
] as const;

export interface AfterReversals {
  status: 'paid' | 'partly-refunded' | 'refunded' | 'disputed' | 'lost';
  refunded: number;
  /** When all the money went back. */
  reversedAt: Date | null;
  flag: (typeof REVERSAL_FLAGS)[number] | null;
}

export function afterReversals(reversals: Reversal[]): AfterReversals {
  const inOrder = reversals.toSorted(
    (a, b) => a.at.getTime() - b.at.getTime() || a.amount - b.amount,
  );
  const { refunded, fullAt, failed } = refundsOf(inOrder);
  const disputes = disputesOf(inOrder);
  const lost = disputes.find(({ status }) => status === 'lost');
  const standing = { refunded, reversedAt: null, flag: null };

  if (fullAt && !(lost && lost.at < fullAt))
    return { ...standing, status: 'refunded', reversedAt: fullAt };
  if (lost) return { ...standing, status: 'lost', reversedAt: lost.at };
  if (disputes.some(({ status }) => !isInquiry(status)))
    return { ...standing, status: 'disputed', flag: 'dispute_open' };
  const status = refunded > 0 ? 'partly-refunded' : 'paid';
  if (disputes.length > 0) return { ...standing, status, flag: 'dispute_inquiry' };
  if (failed) return { ...standing, status, flag: 'refund_failed' };
  return { ...standing, status, flag: refunded > 0 ? 'partial_refund' : null };
}

/** For an invoice that was paid in parts. Its term ends only when all of `amount` has gone back. */
export function afterReversalsOfParts(parts: Reversal[][], amount: number): AfterReversals {
  const outcomes = parts.map((reversals) => {
    const outcome = afterReversals(reversals);
    const lost = disputesOf(reversals).find(({ status }) => status === 'lost');
    return { ...outcome, gone: Math.max(outcome.refunded, lost?.amount ?? 0) };
  });
  const refunded = outcomes.reduce((sum, { gone }) => sum + gone, 0);
  const [last] = outcomes
    .filter(({ reversedAt }) => reversedAt)
    .sort(
      (a, b) => Number(b.reversedAt) - Number(a.reversedAt) || a.status.localeCompare(b.status),
    );
  if (last && refunded >= amount)
    return { status: last.status, refunded, reversedAt: last.reversedAt, flag: null };

  const flags = [refunded > 0 ? 'partial_refund' : null, ...outcomes.map(({ flag }) => flag)];
  const byUrgency = ['dispute_open', 'dispute_inquiry', 'refund_failed', 'partial_refund'] as const;
  const flag = byUrgency.find((each) => flags.includes(each)) ?? null;
  const status = flag === 'dispute_open' ? 'disputed' : refunded > 0 ? 'partly-refunded' : 'paid';
  return { status, refunded, reversedAt: null, flag };
}

function refundsOf(inOrder: Reversal[]): {
  refunded: number;
  fullAt: Date | null;
  failed: boolean;
} {
  const total = inOrder.findLast(({ type }) => type === 'refund');
  // The latest running total already leaves out what had failed before it.
  const failures = inOrder.filter(
    ({ type, madeAt, at }) =>
      type === 'failed-refund' && (!total || (at >= total.at && madeAt <= total.at)),
  );
  const lost = [...new Map(failures.map(({ objectId, amount }) => [objectId, amount])).values()];
  return {
    refunded: Math.max((total?.amount ?? 0) - lost.reduce((sum, amount) => sum + amount, 0), 0),
    fullAt: total?.status === 'full' && lost.length === 0 ? total.at : null,
    failed: lost.length > 0,
  };
}

const SETTLED_FOR_US = ['won', 'warning_closed', 'prevented'];

/** Each dispute that was not settled in our favour, at the furthest stage that it has reached. */
function disputesOf(inOrder: Reversal[]): Reversal[] {
  // A lost dispute can still be won, but a won one is never lost; a closed inquiry can be reopened.
  const stage = ({ status }: Reversal): number =>
    ['warning_closed', 'needs_response', 'prevented', 'lost', 'won'].indexOf(
      isInquiry(status) || [...SETTLED_FOR_US, 'lost'].includes(status) ? status : 'needs_response',
    );
  const furthest = new Map<string, Reversal>();
  for (const dispute of inOrder.filter(({ type }) => type === 'dispute')) {
    const known = furthest.get(dispute.objectId);
    if (!known || stage(dispute) > stage(known)) furthest.set(dispute.objectId, dispute);
  }
  return [...furthest.values()].filter(({ status }) => !SETTLED_FOR_US.includes(status));
}

function isInquiry(status: string): boolean {
  return status.startsWith('warning_');
}
