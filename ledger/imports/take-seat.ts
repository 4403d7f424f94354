// Finds a row a seat on its parent's term, and seats the member.
import { planNamed } from '../../domain/config/config.js';
import { refuseRow } from '../../domain/files/names.js';
import { kindsFor, type SeatRow } from '../../domain/files/seat-row.js';
import { kindsOf, type SeatKind } from '../../domain/seats/kinds.js';
import { hasRunOut } from '../../domain/seats/seat.js';
import type { Prisma } from '../../prisma/database.js';
import type { Change } from '../records/ledger.js';
import { openTerm } from '../records/membership.js';
import { seatTerms } from '../records/seat-terms.js';
import { seatingsOf } from '../records/seat.js';
import type { StoredTerm } from '../records/term.js';
import { seatMember } from '../seats/claim-seat.js';
import type { Parent } from './find-parent.js';
import { digest } from './member-keys.js';
import type { BatchRow } from './next-rows.js';
import type { Job } from './stored-import.js';

export interface Sitting {
  job: Job;
  row: BatchRow;
  seat: SeatRow;
  parent: Parent;
  term: StoredTerm;
  memberId: string;
  /** No earlier row is about this member, though one may have the same email. */
  isNew: boolean;
}

/** Null if the member has such a seat already. */
export async function chooseKind(change: Change, sitting: Sitting): Promise<SeatKind | null> {
  const { db, config, now } = change;
  const { job, row, seat, term, memberId } = sitting;
  if (!job.options.dryRun) {
    const { membership } = await openTerm(change, term.id);
    await seatTerms(
      change,
      membership,
      membership.terms.filter((each) => !hasRunOut(each, now)),
    );
  }
  const seating = (await seatingsOf(change, [term])).get(term.id);
  const plan = planNamed(config, term.planCode);
  const kinds = kindsFor(
    seat,
    seating?.kinds ?? kindsOf(plan, term.quantity, sitting.parent.mixes.get(term.id)),
  );
  const theirs = { termId: term.id, memberId, planCode: { in: kinds.map((kind) => kind.plan) } };
  if (await db.seat.findFirst({ where: { ...theirs, status: 'accepted' } })) return null;

  for (const kind of kinds) {
    if (kind.method === 'fixed_days' && memberId === term.memberId)
      throw refuseRow('This seat is for someone other than the holder.');
    const promised = job.options.dryRun ? await promisesOf(change, sitting, kind) : [];
    if (!sitting.isNew && promised.includes(row.person)) return null;
    const free = seating
      ? await db.seat.count({ where: freeSeats(change, sitting, kind), take: promised.length + 1 })
      : kind.count;
    if (free > promised.length) return kind;
  }
  throw refuseRow(
    `The parent's term has no free seat. Add seats to it or to the plan "${plan.code}", or give the parent's row a larger Quantity.`,
  );
}

export async function sit(change: Change, sitting: Sitting, kind: SeatKind): Promise<void> {
  const { db, now } = change;
  const { job, row, seat, memberId } = sitting;
  const { id } = await db.seat.findFirstOrThrow({
    where: freeSeats(change, sitting, kind),
    orderBy: [{ invitedId: 'asc' }, { number: 'asc' }],
  });
  await seatMember(change, id, memberId, `Import ${job.id}, line ${row.line}`);
  // The member sat here before Tenure heard of it.
  const since = seat.since && seat.since < now ? seat.since : undefined;
  const endsAt = (kind.method === 'fixed_days' && seat.endsAt) || undefined;
  if (since || endsAt)
    await db.seat.updateMany({
      where: { id },
      data: { acceptedAt: since, seatedAt: since, endsAt },
    });
}

function freeSeats(
  { now }: Change,
  { term, memberId }: Sitting,
  kind: SeatKind,
): Prisma.SeatWhereInput {
  return {
    termId: term.id,
    planCode: kind.plan,
    status: 'created',
    AND: [
      { OR: [{ invitedId: null }, { invitedId: memberId }] },
      { OR: [{ codeExpiresAt: null }, { codeExpiresAt: { gt: now } }] },
    ],
  };
}

// A dry run saves no seat, so it notes on each row which one it would take, and counts those.
export function placeOf({ parent, term }: Sitting, kind: SeatKind): string {
  return digest([parent.key, term.planCode, Number(term.startsAt), kind.plan].join('/'));
}

async function promisesOf(
  { db }: Change,
  sitting: Sitting,
  kind: SeatKind,
): Promise<(string | null)[]> {
  const where = { importId: sitting.job.id, ref: placeOf(sitting, kind) };
  return (await db.importRow.findMany({ where, select: { person: true } })).map(
    ({ person }) => person,
  );
}
