import { earliest, sameInstant } from '../../domain/calendar.js';
import { pauseOf } from '../../domain/stripe/periods.js';
import { stop, undoStop } from '../../domain/terms/cancellation.js';
import { isVoid } from '../../domain/terms/term.js';
import type { Change } from '../records/ledger.js';
import { openTerm } from '../records/membership.js';
import { saveTerms } from '../records/save-terms.js';
import type { StoredTerm } from '../records/term.js';

interface Stop {
  how: 'now' | 'refund' | 'dispute' | 'paused';
  at: Date;
}

/**
 * Stops a term at the first of: its money going back, its subscription being paused or ended at once.
 * It runs only when one of those changes, so staff who restore the term afterwards have the last word.
 */
export async function updateStop(
  change: Change,
  termId: string,
  why: { reason: string; paymentId?: string },
): Promise<void> {
  const { membership, term } = await openTerm(change, termId);
  if (isVoid(term)) return;
  const [first] = (await stopsOf(change, term)).sort((a, b) => a.at.getTime() - b.at.getTime());
  const cause = { termId, reason: why.reason, paymentId: why.paymentId };
  if (!first) {
    if (!['refund', 'dispute', 'paused'].includes(term.cancellation ?? '')) return;
    await saveTerms(change, membership, undoStop(membership.terms, term), {
      ...cause,
      action: 'term.restored',
    });
    return;
  }
  const stoppedEarlier =
    term.cancellation === 'now' && term.cancelledAt && term.cancelledAt < first.at;
  if (
    stoppedEarlier ||
    (term.cancellation === first.how && sameInstant(term.cancelledAt, first.at))
  )
    return;
  await saveTerms(change, membership, stop(membership.terms, term, first.how, first.at), {
    ...cause,
    action: 'term.cancelled',
  });
}

async function stopsOf({ db }: Change, term: StoredTerm): Promise<Stop[]> {
  const payments = await db.payment.findMany({ where: { termId: term.id, purpose: 'term' } });
  const stops = payments.flatMap(({ status, reversedAt }): Stop[] =>
    reversedAt ? [{ how: status === 'lost' ? 'dispute' : 'refund', at: reversedAt }] : [],
  );
  if (!term.subscriptionId || !term.billedUntil || !term.endsAt) return stops;

  const { observations, ...subscription } = await db.stripeSubscription.findUniqueOrThrow({
    where: { id: term.subscriptionId },
    include: { observations: true },
  });
  const pausedAt = pauseOf(observations, term, subscription);
  if (pausedAt) stops.push({ how: 'paused', at: pausedAt });
  // Money that came after the end was not what the end took back.
  const { endedAt, endKeepsPaidTime } = subscription;
  const cutsShort =
    endedAt && endedAt >= term.paidAt && endedAt < earliest(term.billedUntil, term.endsAt);
  if (cutsShort && !endKeepsPaidTime) stops.push({ how: 'now', at: endedAt });
  return stops;
}
