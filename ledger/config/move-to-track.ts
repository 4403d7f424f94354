import { trackOf, type Plan } from '../../domain/config/plan.js';
import type { Change } from '../records/ledger.js';
import { openMembership } from '../records/membership.js';
import { moveTerms } from '../memberships/move-terms.js';

/** Takes a plan's sold terms to its new track, so that the next renewal still queues behind them. */
export async function moveToTrack(change: Change, plan: Plan): Promise<void> {
  const track = trackOf(plan);
  const reason = `The plan moved to the track "${track}"`;
  // Nearly every membership holds this plan alone and has nothing to join: those are only renamed.
  await change.db.$executeRaw`
    WITH renamed AS (
      UPDATE membership m SET track = ${track}
      FROM membership old
      WHERE old.id = m.id
        AND m.id IN (SELECT membership_id FROM term GROUP BY 1 HAVING bool_and(plan_code = ${plan.code}))
        AND NOT EXISTS (
          SELECT FROM membership other
          WHERE other.member_id = m.member_id AND other.track = ${track}
            AND other.chapter_code IS NOT DISTINCT FROM m.chapter_code)
      RETURNING m.member_id, old.track AS old_track)
    INSERT INTO audit_entry (at, actor, action, member_id, changes, reason)
    SELECT ${change.now}, ${change.actor}, 'membership.moved', member_id,
           jsonb_build_object('track', jsonb_build_object('from', old_track, 'to', ${track}::text)), ${reason}
    FROM renamed`;

  const others = await change.db.membership.findMany({
    where: { track: { not: track }, terms: { some: { planCode: plan.code } } },
  });
  for (const key of others) {
    const from = await openMembership(change, key);
    const to = await openMembership(change, { ...key, track });
    const terms = from.terms.filter(({ planCode }) => planCode === plan.code);
    await moveTerms(change, { terms, from, to }, { action: 'term.moved', reason });
  }
}
