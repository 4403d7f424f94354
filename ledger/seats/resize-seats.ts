import { planNamed } from '../../domain/config/config.js';
import { Refusal } from '../../domain/refusal.js';
import type { SeatKind } from '../../domain/seats/kinds.js';
import { hasRunOut } from '../../domain/seats/seat.js';
import { swap } from '../../domain/terms/chain.js';
import type { Change } from '../records/ledger.js';
import { openTerm } from '../records/membership.js';
import { storePayment } from '../records/payment.js';
import { saveTerms } from '../records/save-terms.js';
import { reseat } from '../records/seat-terms.js';
import { seatingsOf } from '../records/seat.js';

export interface Resize {
  /** The kind. It can be left out when the term has only one. */
  plan?: string;
  count: number;
  /** What was paid offline for the change. */
  amount?: number;
  reference?: string;
}

/** Adds or takes away seats in mid-term. It never decides who loses one. */
export async function resizeSeats(
  change: Change,
  termId: string,
  request: Resize,
): Promise<SeatKind[]> {
  const { db, config, now } = change;
  const { count, amount, reference } = request;
  const { membership, term } = await openTerm(change, termId);
  const seating = (await seatingsOf(change, [term])).get(term.id);
  if (!seating?.kinds.length) throw new Refusal('conflict', 'no_seats', 'This term has no seats.');
  if (hasRunOut(term, now)) throw new Refusal('conflict', 'term_over', 'This term has run out.');
  const kind = kindNamed(seating.kinds, request.plan);
  const taken = await db.seat.count({ where: { termId, planCode: kind.plan, status: 'accepted' } });
  if (count < taken)
    throw Refusal.field('seats_in_use', 'count', `${taken} seats are taken. Release some first`);

  const kinds = seating.kinds.map((each) => (each === kind ? { ...each, count } : each));
  const byQuantity = planNamed(config, term.planCode).seats.filter((rule) => rule.count === 0);
  const isQuantity =
    seating.mix.length === 0 && byQuantity.length === 1 && byQuantity[0]?.plan === kind.plan;
  if (isQuantity) {
    if (term.origin === 'billed')
      throw new Refusal(
        'conflict',
        'billed_by_stripe',
        "Stripe bills these seats, so change the subscription's quantity instead.",
      );
    if (count === 0) throw Refusal.field('too_few_seats', 'count', 'must be at least 1');
    // The quantity is what a renewal repeats and charges for.
    await saveTerms(change, membership, swap(membership.terms, { ...term, quantity: count }), {
      action: 'term.edited',
      termId,
      reason: 'The number of seats changed',
    });
  } else {
    const mix = kinds.map(({ plan, count, price }) => ({ plan, count, price }));
    await reseat(change, membership, { term, seating, kinds, mix });
  }
  if (amount) {
    const { memberId, planCode, chapterCode } = term;
    await storePayment(change, {
      purpose: 'upgrade',
      source: 'offline',
      currency: config.organisation.currency,
      paidAt: now,
      payerId: memberId,
      quantity: isQuantity ? count : term.quantity,
      amount,
      reference,
      memberId,
      planCode,
      chapterCode,
      termId,
    });
  }
  return kinds;
}

function kindNamed(kinds: SeatKind[], name: string | undefined): SeatKind {
  const kind =
    name === undefined && kinds.length === 1 ? kinds[0] : kinds.find(({ plan }) => plan === name);
  if (kind) return kind;
  throw Refusal.field(
    'no_such_seats',
    'plan',
    `must be one of: ${kinds.map(({ plan }) => plan).join(', ')}`,
  );
}
