import { planNamed } from '../../domain/config/config.js';
import type { Plan } from '../../domain/config/plan.js';
import { isUuid } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import type { SeatChoice, SeatKind } from '../../domain/seats/kinds.js';
import type { Seat } from '../../domain/seats/seat.js';
import type { Prisma, Seating as SeatingRow } from '../../prisma/database.js';
import type { NewAuditEntry } from './audit.js';
import type { Change, Reading } from './ledger.js';
import { openTerm, type Membership } from './membership.js';
import type { StoredTerm } from './term.js';

const person = { select: { id: true, number: true, name: true, email: true } } as const;
export const SEAT_PEOPLE = { member: person, invited: person } as const;

type Row = Prisma.SeatGetPayload<{ include: typeof SEAT_PEOPLE }>;
export type StoredSeat = Omit<Row, keyof Seat> & Seat & { term: StoredTerm };
export type Seating = Omit<SeatingRow, 'kinds' | 'mix'> & { kinds: SeatKind[]; mix: SeatChoice[] };

export function toSeat(row: Row & { term: object }): StoredSeat {
  return row as StoredSeat;
}

export async function findSeat({ db }: Reading, id: string): Promise<StoredSeat> {
  const include = { ...SEAT_PEOPLE, term: true };
  const row = isUuid(id) ? await db.seat.findUnique({ where: { id }, include }) : null;
  if (!row) throw Refusal.missing('seat', id);
  return toSeat(row);
}

/** The refusal does not repeat the code, which may be one letter off a real one. */
export async function seatIdOf({ db }: Reading, code: string): Promise<string> {
  const row = await db.seat.findUnique({
    where: { code: code.trim().toLowerCase() },
    select: { id: true },
  });
  if (!row) throw new Refusal('missing', 'seat_not_found', 'There is no seat with this code.');
  return row.id;
}

/** Takes the lock of the term's holder, under which all its seats change, then reads the seat. */
export async function lockSeat(
  change: Change,
  id: string,
): Promise<{ seat: StoredSeat; membership: Membership }> {
  const { membership } = await openTerm(change, (await findSeat(change, id)).termId);
  return { seat: await findSeat(change, id), membership };
}

export async function seatingsOf(
  { db }: Reading,
  terms: { id: string }[],
): Promise<Map<string, Seating>> {
  const rows = await db.seating.findMany({ where: { termId: { in: terms.map(({ id }) => id) } } });
  return new Map(rows.map((row) => [row.termId, row as unknown as Seating]));
}

/** The mix that a renewal of the term has, unless it chooses another. */
export async function mixToRepeat(
  reading: Reading,
  term: StoredTerm,
  plan = planNamed(reading.config, term.nextPlanCode ?? term.planCode),
): Promise<SeatChoice[]> {
  return repeatedOn(plan, (await seatingsOf(reading, [term])).get(term.id)?.mix);
}

export function repeatedOn({ seats }: Plan, mix: SeatChoice[] = []): SeatChoice[] {
  return mix.flatMap((choice) => {
    const rule = seats.find(({ plan }) => plan === choice.plan);
    if (!rule) return [];
    const price = choice.price ?? rule.price;
    // Extra seats that nobody has put a price on were for one term, and do not renew for nothing.
    const count =
      price === undefined && rule.count > 0 ? Math.min(choice.count, rule.count) : choice.count;
    return [{ plan: choice.plan, count, price: price ?? 0 }];
  });
}

type Facts = Pick<Row, 'id' | 'termId' | 'planCode' | 'memberId'>;

/** What every audit entry about one seat has. Never its code. */
export function aboutSeat(
  seat: Facts,
  from: string | null,
  to: string,
): Pick<NewAuditEntry, 'memberId' | 'termId' | 'changes'> {
  return {
    memberId: seat.memberId ?? undefined,
    termId: seat.termId,
    changes: {
      seat: { from: seat.id, to: seat.id },
      plan: { from: seat.planCode, to: seat.planCode },
      status: { from, to },
    },
  };
}
