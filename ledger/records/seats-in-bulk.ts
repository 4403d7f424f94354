// Seats in bulk. Each step is one statement, whether a family has three or a company 10,000.
import { addToInstant, latest } from '../../domain/calendar.js';
import type { SeatKind } from '../../domain/seats/kinds.js';
import { Prisma } from '../../prisma/database.js';
import { audit } from './audit.js';
import type { Change } from './ledger.js';
import type { StoredTerm } from './term.js';

/** Issues or cancels seats until the term has the kind's count. Gives those who lost theirs. */
export async function fitSeats(
  change: Change,
  term: StoredTerm,
  kind: SeatKind,
  reason: string,
): Promise<string[]> {
  const { db, now } = change;
  const had = await db.seat.count({
    where: { termId: term.id, planCode: kind.plan, status: { not: 'canceled' } },
  });
  if (had === kind.count) return [];
  await audit(change, {
    action: had < kind.count ? 'seat.issued' : 'seat.withdrawn',
    reason,
    memberId: term.memberId,
    termId: term.id,
    changes: { plan: { from: kind.plan, to: kind.plan }, seats: { from: had, to: kind.count } },
  });
  if (had < kind.count) {
    const expiry = kind.codeLife
      ? addToInstant(latest(now, term.startsAt), kind.codeLife, term.timeZone)
      : null;
    await db.$executeRaw`
      INSERT INTO seat (term_id, plan_code, method, days, paid, status, created_at, updated_at, code_expires_at)
      SELECT ${term.id}::uuid, ${kind.plan}, ${kind.method}, ${kind.days ?? null}::int, ${kind.paid}, 'created',
             ${now}, ${now}, ${expiry}::timestamptz
      FROM generate_series(1, ${kind.count - had}::int)`;
    return [];
  }
  // Seats that nobody has heard of go first, and those taken longest ago go last.
  const lost = await db.$queryRaw<{ member: string }[]>`
    WITH changed AS (
      UPDATE seat SET status = 'canceled', canceled_at = ${now}, updated_at = ${now}
      WHERE id IN (
        SELECT id FROM seat WHERE term_id = ${term.id}::uuid AND plan_code = ${kind.plan} AND status <> 'canceled'
        ORDER BY accepted_at DESC NULLS FIRST, invited_id IS NOT NULL, opened_at IS NOT NULL, number DESC
        LIMIT ${had - kind.count})
      RETURNING *)
    ${auditEach(change, { action: 'seat.released', reason, from: 'accepted' })}
    RETURNING member_id AS member`;
  return lost.map(({ member }) => member);
}

export interface Carry {
  from: { termId: string; plan: string };
  to: { termId: string; kind: SeatKind };
  reason: string;
}

/** Gives the earliest accepted of one kind a seat of a kind that has none yet. */
export async function carrySeats(change: Change, { from, to, reason }: Carry): Promise<void> {
  const { db, now } = change;
  // Within one term the new kind starts now, so that the past keeps the old kind's groups.
  const seatedAt =
    from.termId === to.termId ? Prisma.sql`${now}::timestamptz` : Prisma.sql`accepted_at`;
  await db.$executeRaw`
    WITH changed AS (
      INSERT INTO seat (term_id, plan_code, method, paid, status, member_id, line,
                        created_at, updated_at, opened_at, accepted_at, seated_at)
      SELECT ${to.termId}::uuid, ${to.kind.plan}, 'copy', ${to.kind.paid}, 'accepted', member_id, line,
             ${now}, ${now}, opened_at, accepted_at, ${seatedAt}
      FROM seat WHERE term_id = ${from.termId}::uuid AND plan_code = ${from.plan} AND status = 'accepted'
      ORDER BY accepted_at, number LIMIT ${to.kind.count}
      RETURNING *)
    ${auditEach(change, { action: 'seat.carried-over', reason, from: null })}`;
}

/** Gives a kind's free seats to the earliest accepted of another, unless they have had one on that term. */
export async function fillSeats(change: Change, { from, to, reason }: Carry): Promise<void> {
  await change.db.$executeRaw`
    WITH people AS (
      SELECT *, row_number() OVER (ORDER BY accepted_at, number) AS turn FROM seat
      WHERE term_id = ${from.termId}::uuid AND plan_code = ${from.plan} AND status = 'accepted'
        AND member_id NOT IN (SELECT member_id FROM seat WHERE term_id = ${to.termId}::uuid AND member_id IS NOT NULL)
    ), free AS (
      SELECT id, row_number() OVER (ORDER BY number DESC) AS turn FROM seat
      WHERE term_id = ${to.termId}::uuid AND plan_code = ${to.kind.plan} AND status = 'created' AND invited_id IS NULL
    ), changed AS (
      UPDATE seat SET status = 'accepted', member_id = people.member_id, line = people.line, updated_at = ${change.now},
        opened_at = people.opened_at, accepted_at = people.accepted_at, seated_at = people.accepted_at
      FROM people JOIN free USING (turn) WHERE seat.id = free.id
      RETURNING seat.*)
    ${auditEach(change, { action: 'seat.carried-over', reason, from: 'created' })}`;
}

/** `aboutSeat` in SQL, for each seat of `changed` that has a member. */
function auditEach(
  { actor, now }: Change,
  { action, reason, from }: { action: string; reason: string; from: string | null },
): Prisma.Sql {
  return Prisma.sql`
    INSERT INTO audit_entry (at, actor, action, member_id, term_id, reason, changes)
    SELECT ${now}, ${actor}, ${action}, member_id, term_id, ${reason}, jsonb_build_object(
      'seat', jsonb_build_object('from', id, 'to', id),
      'plan', jsonb_build_object('from', plan_code, 'to', plan_code),
      'status', jsonb_build_object('from', ${from}::text, 'to', status))
    FROM changed WHERE member_id IS NOT NULL`;
}
