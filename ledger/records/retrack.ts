// Sold terms follow their plan to a new track, so that the next renewal still queues behind them.
// That takes a while in a large club, so whoever locks a holder meanwhile moves theirs first.
import { trackOf } from '../../domain/config/plan.js';
import { moveBetween } from '../../domain/terms/move.js';
import { Prisma } from '../../prisma/database.js';
import type { Change, Reading } from './ledger.js';
import { openMembership, type Membership, type MembershipKey } from './membership.js';
import { moveTerms } from './move-terms.js';

type Stray = MembershipKey & { plan: string; to: string };

const REASON = 'The plan moved to the track "%s"';

/** The new track of each plan whose terms may not all be on it yet. */
function newTracks({ config, unfinished }: Reading): Map<string, string> {
  const plans = config.plans.filter(({ code }) => unfinished?.retracked.includes(code));
  return new Map(plans.map((plan) => [plan.code, trackOf(plan)]));
}

function newTrackOf(reading: Reading): Prisma.Sql {
  return Prisma.sql`(${JSON.stringify(Object.fromEntries(newTracks(reading)))}::jsonb ->> t.plan_code)`;
}

/** Terms that are not on their plan's new track, by holder. */
export function findStrays(
  reading: Reading,
  among: { holders: string[] } | { after: string; limit: number },
): Promise<Stray[]> {
  const to = newTrackOf(reading);
  const which =
    'holders' in among
      ? Prisma.sql`t.member_id = ANY(${among.holders}::uuid[])`
      : Prisma.sql`t.member_id > ${among.after}::uuid AND m.member_id > ${among.after}::uuid`;
  return reading.db.$queryRaw`
    SELECT t.member_id AS "memberId", m.track, m.chapter_code AS "chapterCode", t.plan_code AS plan, ${to} AS "to"
    FROM term t JOIN membership m ON m.id = t.membership_id
    WHERE ${which} AND m.track <> ${to}
    ORDER BY t.member_id, t.number LIMIT ${'limit' in among ? among.limit : null}`;
}

/** Nearly every membership moves whole and has nothing to join: those are only renamed. */
export async function renameTracks(change: Change, holders: string[]): Promise<void> {
  const to = Prisma.sql`coalesce(${newTrackOf(change)}, m.track)`;
  await change.db.$executeRaw`
    WITH whole AS (
      SELECT m.*, min(${to}) AS new_track FROM membership m JOIN term t ON t.membership_id = m.id
      WHERE m.member_id = ANY(${holders}::uuid[]) AND t.member_id = ANY(${holders}::uuid[])
      GROUP BY m.id HAVING min(${to}) = max(${to})
    ), free AS (
      SELECT DISTINCT ON (member_id, chapter_code, new_track) * FROM whole
      WHERE NOT EXISTS (
        SELECT FROM membership other WHERE other.member_id = whole.member_id
          AND other.track = new_track AND other.chapter_code IS NOT DISTINCT FROM whole.chapter_code)
      ORDER BY member_id, chapter_code, new_track, id
    ), renamed AS (
      UPDATE membership SET track = new_track FROM free WHERE membership.id = free.id RETURNING free.*)
    INSERT INTO audit_entry (at, actor, action, member_id, changes, reason)
    SELECT ${change.now}, ${change.unfinished?.actor}, 'membership.moved', member_id,
           jsonb_build_object('track', jsonb_build_object('from', track, 'to', new_track)), format(${REASON}, new_track)
    FROM renamed`;
}

/** The caller has just locked these holders. It costs nothing unless a track has just changed. */
export async function retrack(change: Change, holders: string[]): Promise<void> {
  if (!change.unfinished?.retracked.length) return;
  await renameTracks(change, holders);
  // The move is the doing of whoever applied the configuration, and must not set off itself.
  const moving = { ...change, actor: change.unfinished.actor, quiet: false, unfinished: null };
  const strays = await findStrays(change, { holders });
  for (const stray of new Map(strays.map((each) => [JSON.stringify(each), each])).values()) {
    const from = await openMembership(moving, stray);
    const to = await openMembership(moving, { ...stray, track: stray.to });
    const terms = from.terms.filter(({ planCode }) => planCode === stray.plan);
    const reason = REASON.replace('%s', stray.to);
    await moveTerms(moving, { terms, from, to }, { action: 'term.moved', reason });
  }
}

/** What a holder will have on a track, given all their memberships in one chapter. For quotes. */
export function asRetracked(reading: Reading, all: Membership[], track: string): Membership | null {
  const tracks = newTracks(reading);
  const own = all.find((each) => each.track === track);
  const bound = ({ terms, track: old }: Membership, isForHere: boolean): string[] =>
    terms
      .filter(({ planCode }) => ((tracks.get(planCode) ?? old) === track) === isForHere)
      .map(({ id }) => id);
  const sources = all.filter((each) => each !== own && bound(each, true).length > 0);
  let terms = own?.terms ?? [];
  if (own && bound(own, false).length > 0)
    terms = moveBetween({ from: terms, to: [] }, bound(own, false)).from;
  for (const source of sources)
    terms = moveBetween({ from: source.terms, to: terms }, bound(source, true)).to;
  const membership = own ?? sources[0];
  return membership ? { ...membership, track, terms } : null;
}
