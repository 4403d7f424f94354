import { likeliest } from '../../domain/statements/doubts.js';
import type { Change } from '../records/ledger.js';
import { isCollected, type Payment } from '../records/payment.js';
import { findLine, likelyOf, waitingFor } from '../records/statement-line.js';

/** Money that the bank has and that buys nothing must wait for staff. The caller holds the statements' lock. */
export async function followLine(change: Change, before: Payment, after: Payment): Promise<void> {
  const { lineId, memberId, status } = after;
  if (!lineId || (memberId === before.memberId && status === before.status)) return;
  const line = await findLine(change, lineId);
  const isMoved = memberId !== before.memberId && line.payments.length === 1;
  const data =
    line.reversal || line.payments.some(isCollected)
      ? {
          state: 'matched',
          doubt: null,
          memberId: isMoved ? memberId : (line.memberId ?? memberId),
        }
      : {
          ...waitingFor('voided', likeliest([{ memberId, clue: 'voided' }, ...likelyOf(line)])),
          memberId: null,
        };
  await change.db.statementLine.update({ where: { id: lineId }, data });
}
