import { sameInstant } from '../../domain/calendar.js';
import type { Reading } from '../records/ledger.js';
import { seatedAt } from '../records/seat-filters.js';
import { accessAt, NOT_VOID } from '../records/term-filters.js';
import { visibleTerms } from '../records/visible.js';
import type { CountedMember } from './head-counts.js';
import type { Period } from './period.js';

const CANCELLED: Record<string, string> = {
  now: 'cancelled',
  'at-end': 'cancelled',
  refund: 'refunded',
  dispute: 'lost',
  paused: 'subscription-paused',
};

/** By member id. What staff recorded comes first, and then what ended their last term or seat. */
export async function whyLeft(
  reading: Reading,
  { close }: Period,
  leavers: CountedMember[],
): Promise<Map<string, string>> {
  const { db } = reading;
  const memberId = { in: leavers.map(({ id }) => id) };
  const seen = { AND: [NOT_VOID, visibleTerms(reading)] };
  const [terms, seats, elsewhere] = await Promise.all([
    db.term.findMany({ where: { memberId, ...seen } }),
    db.seat.findMany({ where: { memberId, term: seen }, include: { term: true } }),
    // Only a chapter's report has leavers who are still members.
    db.member.findMany({
      where: {
        id: memberId,
        OR: [
          { terms: { some: { AND: [NOT_VOID, accessAt(close)] } } },
          { seats: { some: { term: NOT_VOID, AND: seatedAt(close) } } },
        ],
      },
      select: { id: true },
    }),
  ]);
  const ending = ({ id, until }: CountedMember): string => {
    if (elsewhere.some((each) => each.id === id)) return 'moved-to-another-chapter';
    const isLast = (at: Date | null): boolean => sameInstant(at, until);
    const own = terms.find((term) => term.memberId === id && isLast(term.accessEndsAt));
    const theirs = own ? [] : seats.filter((seat) => seat.memberId === id);
    if (theirs.some(({ canceledAt }) => isLast(canceledAt))) return 'seat-released';
    if (theirs.some(({ endsAt }) => isLast(endsAt))) return 'seat-ran-out';
    const term = own ?? theirs.find(({ term }) => isLast(term.accessEndsAt))?.term;
    if (!own && term?.followed) return 'seat-not-renewed';
    return CANCELLED[term?.cancellation ?? ''] ?? 'lapsed';
  };
  return new Map(leavers.map((leaver) => [leaver.id, leaver.reason ?? ending(leaver)]));
}
