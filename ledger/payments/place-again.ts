import { boughtAmong } from '../../domain/terms/move.js';
import { withCorrectedPurchase } from '../../domain/terms/purchase.js';
import type { Change } from '../records/ledger.js';
import { openTerm } from '../records/membership.js';
import { queueNotice } from '../records/notices.js';
import type { Payment } from '../records/payment.js';
import { saveTerms } from '../records/save-terms.js';
import { termIn } from '../records/term.js';
import { greetingAfter } from '../terms/purchase.js';

/** Puts a payment's term where it would be, had its time and holder been known from the start. */
export async function placeAgain(
  change: Change,
  { id, termId, paidAt }: Payment,
  reason: string,
): Promise<void> {
  if (!termId) return;
  const { membership, term } = await openTerm(change, termId);
  const held = boughtAmong(membership.terms, term);
  const others = held.filter((each) => each.id !== term.id);
  const terms = withCorrectedPurchase(others, { ...termIn(held, term.id), paidAt });
  if (typeof terms === 'string') return;
  await saveTerms(change, membership, terms, {
    action: 'term.moved',
    termId,
    paymentId: id,
    reason,
  });
}

/** Sends the greeting that was held back for want of an address. */
export async function greetAgain(change: Change, termId: string): Promise<void> {
  const { count } = await change.db.message.deleteMany({
    where: { termId, planned: false, reason: 'no-email' },
  });
  if (count === 0) return;
  const { membership, term } = await openTerm(change, termId);
  const template = greetingAfter(membership.terms.filter((each) => each !== term));
  await queueNotice(change, { template, termId }, membership.recipients);
}
