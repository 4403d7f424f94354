import { audit, changesOf, type NewAuditEntry } from './audit.js';
import type { Change } from './ledger.js';

/** Adds to a locked member's credit, or with a negative amount spends it. */
export async function addCredit(
  change: Change,
  amount: number,
  entry: Omit<NewAuditEntry, 'action'> & { memberId: string },
): Promise<void> {
  if (amount === 0) return;
  const member = await change.db.member.update({
    where: { id: entry.memberId },
    data: { credit: { increment: amount } },
  });
  const credit = Number(member.credit);
  await audit(change, {
    ...entry,
    action: amount > 0 ? 'credit.added' : 'credit.spent',
    changes: changesOf({ credit: credit - amount }, { credit }),
  });
}
