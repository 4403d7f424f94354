// The rows of an export of members or terms.
import { planNamed } from '../../domain/config/config.js';
import { OWN_HEADERS, type RowValues } from '../../domain/files/fields.js';
import { writeSpan, writeTerm } from '../../domain/files/own-terms.js';
import { writeMix } from '../../domain/seats/instructions.js';
import type { SeatChoice } from '../../domain/seats/kinds.js';
import { conditionsOf } from '../../domain/terms/conditions.js';
import { stateAt } from '../../domain/terms/term.js';
import type { Member, Seat, Term } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { toTerm } from '../records/term.js';

type Holder = Member & { stripeCustomers: { id: string }[] };
export type SeatOnTerm = Seat & { term: Pick<Term, 'endsAt'> };

const FIELDS = Object.keys(OWN_HEADERS) as (keyof typeof OWN_HEADERS)[];
const STATE_PLACE = FIELDS.indexOf('end') + 1;

/** The state, the number and how someone left are for people; an import does not read them. */
export const HEADER = [
  ...Object.values<string>(OWN_HEADERS).toSpliced(STATE_PLACE, 0, 'State'),
  'Member number',
  'Left',
];

export function memberRow(holder: Holder, held: RowValues = {}, state = ''): string[] {
  const values: RowValues = {
    memberId: holder.id,
    email: holder.email ?? undefined,
    name: holder.name ?? undefined,
    kind: holder.kind,
    mailStop: holder.mailStop ?? undefined,
    stripeCustomer: holder.stripeCustomers.map(({ id }) => id).join(' '),
    ...held,
  };
  const cells = FIELDS.map((field) => values[field] ?? '');
  return [...cells.toSpliced(STATE_PLACE, 0, state), String(holder.number), holder.left ?? ''];
}

export function termRow(
  { config }: Reading,
  holder: Holder,
  row: Term & { seating: { mix: unknown } | null },
  at: Date,
): string[] {
  const term = toTerm(row);
  const conditions = conditionsOf(planNamed(config, term.planCode), config.organisation.timeZone);
  const values = {
    termId: term.id,
    plan: term.planCode,
    nextPlan: term.nextPlanCode ?? undefined,
    chapter: term.chapterCode ?? undefined,
    source: term.source,
    notes: term.notes ?? undefined,
    quantity: String(term.quantity),
    trial: term.trial ? 'yes' : undefined,
    seats: writeMix(row.seating?.mix as SeatChoice[] | undefined),
    ...writeTerm(term, conditions),
  };
  return memberRow(holder, values, stateAt(term, at));
}

export function seatRow({ config }: Reading, holder: Holder, seat: SeatOnTerm): string[] {
  const span = {
    startsAt: seat.seatedAt ?? seat.createdAt,
    endsAt: seat.endsAt ?? seat.term.endsAt,
  };
  const days = writeSpan(span, config.organisation.timeZone);
  return memberRow(holder, { plan: seat.planCode, parent: seat.termId, ...days }, 'seat');
}
