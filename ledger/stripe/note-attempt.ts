// A bank debit for a renewal holds access until it clears or fails.
import { latest } from '../../domain/calendar.js';
import type { StripeSubscription } from '../../prisma/database.js';
import type { Change } from '../records/ledger.js';
import { followSubscription, membershipOf } from './follow-subscription.js';
import { openSubscription } from './subscription-record.js';

/** Keeps the latest time of each kind, so that their order of arrival does not matter. */
export function noteAttempt(
  { db }: Change,
  row: StripeSubscription,
  status: 'pending' | 'failed',
  at: Date,
): Promise<StripeSubscription> {
  const column = status === 'pending' ? 'debitAt' : 'declinedAt';
  return db.stripeSubscription.update({
    where: { id: row.id },
    data: { [column]: latest(at, row[column] ?? at) },
  });
}

/** For a debit whose invoice is not known: it is taken to be for whatever its customer has due. */
export async function noteDebitOf(change: Change, customerId: string, at: Date): Promise<boolean> {
  const rows = await change.db.stripeSubscription.findMany({
    where: {
      customerId,
      terms: { some: {} },
      cancelAt: null,
      OR: [{ endedAt: null }, { endedAt: { gt: at } }],
    },
    orderBy: { id: 'asc' },
  });
  for (const { id } of rows) {
    const subscription = await openSubscription(change, id, { snapshots: [], metadata: {} });
    const row = await noteAttempt(change, subscription.row, 'pending', at);
    const membership = await membershipOf(change, subscription);
    if (membership) await followSubscription(change, { ...subscription, row }, { membership });
  }
  return rows.length > 0;
}
