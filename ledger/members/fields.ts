import type { Caller } from '../../domain/callers/permissions.js';
import { fieldsOf, type Field } from '../../domain/config/field.js';
import { askedOn } from '../../domain/people/field-values.js';
import type { Member } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { NOT_VOID } from '../records/term-filters.js';

export type AskedField = Field & { asked: boolean };

/** The club's fields, as they are for this member by the plans that they hold or sit on. */
export async function fieldsFor(reading: Reading, member?: Member): Promise<AskedField[]> {
  const { db, config, now } = reading;
  const fields = fieldsOf(config);
  if (!member || fields.every(({ plans }) => plans.length === 0)) return askedOn(fields, []);

  const current = {
    ...NOT_VOID,
    AND: { OR: [{ accessEndsAt: null }, { accessEndsAt: { gt: now } }] },
  };
  const select = { planCode: true } as const;
  const held = [
    ...(await db.term.findMany({ where: { memberId: member.id, ...current }, select })),
    ...(await db.seat.findMany({
      where: { memberId: member.id, status: 'accepted', term: current },
      select,
    })),
  ];
  return askedOn(
    fields,
    held.map(({ planCode }) => planCode),
  );
}

/** A member sees what is not for staff alone, and only in their own household. */
export function fieldsSeenBy<Each extends Field>(
  viewer: Caller | undefined,
  member: Member,
  fields: Each[],
): Each[] {
  const me = viewer?.memberId;
  if (!me) return fields;
  return member.id === me || member.contactId === me
    ? fields.filter(({ access }) => access !== 'staff')
    : [];
}

/** Those of removed fields too. */
export function fieldsWithValues({ db }: Reading): Promise<{ code: string }[]> {
  return db.$queryRaw`SELECT DISTINCT jsonb_object_keys(fields) AS code FROM member`;
}
