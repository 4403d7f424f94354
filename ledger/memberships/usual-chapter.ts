import { trackOf, type Plan } from '../../domain/config/plan.js';
import type { Reading } from '../records/ledger.js';
import { REAL_MEMBERSHIP } from '../records/term-filters.js';
import { visibleMemberships } from '../records/visible.js';

/**
 * The chapter that a form should suggest: where the member already holds this track, so that a
 * renewal does not start a second membership by mistake. Null for none, undefined if it is not clear.
 */
export async function usualChapter(
  reading: Reading,
  memberId: string,
  plan: Plan,
): Promise<string | null | undefined> {
  if (plan.chapter) return plan.chapter;
  const held = await reading.db.membership.findMany({
    where: { memberId, track: trackOf(plan), AND: [REAL_MEMBERSHIP, visibleMemberships(reading)] },
    take: 2,
  });
  return held.length === 1 ? held[0]?.chapterCode : undefined;
}
