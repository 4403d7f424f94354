// The rows of an export of members or terms.
import { planNamed, type Config } from '../../domain/config/config.js';
import { fieldsOf } from '../../domain/config/field.js';
import { headerKey, namesOf } from '../../domain/files/columns.js';
import { OWN_HEADERS, STATE_HEADER, type RowValues } from '../../domain/files/fields.js';
import { writeSpan, writeTerm } from '../../domain/files/own-terms.js';
import { valueIn } from '../../domain/people/field-values.js';
import { writeMix } from '../../domain/seats/instructions.js';
import type { SeatChoice } from '../../domain/seats/kinds.js';
import { conditionsOf } from '../../domain/terms/conditions.js';
import { stateAt } from '../../domain/terms/term.js';
import type { Member, Seat, Term } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { toTerm } from '../records/term.js';

type Holder = Member & {
  stripeCustomers: { id: string }[];
  contact: { email: string | null } | null;
};
export type SeatOnTerm = Seat & { term: Pick<Term, 'endsAt'> };

const FIELDS = Object.keys(OWN_HEADERS) as (keyof typeof OWN_HEADERS)[];
const STATE_PLACE = FIELDS.indexOf('end') + 1;

const HEADER = Object.values<string>(OWN_HEADERS).toSpliced(STATE_PLACE, 0, STATE_HEADER);

/** A field goes by its label, unless an import could take that for another column. */
export function headerOf(config: Config): string[] {
  const fields = fieldsOf(config);
  const named = fields.map((field) => {
    const [byCode, label] = namesOf(field);
    const others = [...HEADER, ...fields.filter((other) => other !== field).flatMap(namesOf)];
    return others.map(headerKey).includes(headerKey(label)) ? byCode : label;
  });
  return [...HEADER, ...named];
}

export function memberRow(
  { config }: Reading,
  holder: Holder,
  held: RowValues = {},
  state = '',
): string[] {
  const values: RowValues = {
    memberId: holder.id,
    email: holder.email ?? undefined,
    name: holder.name ?? undefined,
    kind: holder.kind,
    mailStop: holder.mailStop ?? undefined,
    announcements: holder.announcements ? 'yes' : 'no',
    paymentReference: holder.paymentReference,
    stripeCustomer: holder.stripeCustomers.map(({ id }) => id).join(' '),
    number: String(holder.number),
    left: holder.left ?? undefined,
    leftAt: holder.leftAt?.toISOString(),
    firstName: holder.givenName ?? undefined,
    lastName: holder.familyName ?? undefined,
    joined: holder.joinedOn ?? undefined,
    memberNotes: holder.notes ?? undefined,
    contact: holder.contact?.email ?? undefined,
    contactId: holder.contactId ?? undefined,
    ...held,
  };
  const cells = FIELDS.map((field) => values[field] ?? '');
  const own = fieldsOf(config).map(({ code }) => {
    const value = valueIn(holder.fields, code) ?? '';
    return typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value);
  });
  return [...cells.toSpliced(STATE_PLACE, 0, state), ...own];
}

export function termRow(
  reading: Reading,
  holder: Holder,
  row: Term & { seating: { mix: unknown } | null },
  at: Date,
): string[] {
  const { config } = reading;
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
  return memberRow(reading, holder, values, stateAt(term, at));
}

export function seatRow(reading: Reading, holder: Holder, seat: SeatOnTerm): string[] {
  const span = {
    startsAt: seat.seatedAt ?? seat.createdAt,
    endsAt: seat.endsAt ?? seat.term.endsAt,
  };
  const days = writeSpan(span, reading.config.organisation.timeZone);
  return memberRow(reading, holder, { plan: seat.planCode, parent: seat.termId, ...days }, 'seat');
}
