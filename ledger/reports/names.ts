import { isUuid } from '../../domain/fields.js';
import type { Reading } from '../records/ledger.js';

export type NamesById = Map<string, string>;

export function nameOf(member: {
  name: string | null;
  email: string | null;
  number?: number;
  erasedAt?: Date | null;
}): string {
  return (
    member.name ??
    member.email ??
    (member.erasedAt ? 'Erased member' : `Member ${member.number ?? ''}`.trim())
  );
}

/** What to call the members, staff and keys that a page mentions by id. */
export async function namesOf(
  { db }: Reading,
  ids: (string | null | undefined)[],
): Promise<NamesById> {
  const where = { id: { in: [...new Set(ids.filter((id): id is string => !!id && isUuid(id)))] } };
  const members = await db.member.findMany({ where, include: { mergedInto: true } });
  const unnamed = members.length < where.id.in.length;
  const others = unnamed
    ? [...(await db.staff.findMany({ where })), ...(await db.credential.findMany({ where }))]
    : [];
  return new Map([
    ...members.map((member) => [member.id, nameOf(member.mergedInto ?? member)] as const),
    ...others.map((each) => [each.id, nameOf({ email: null, ...each })] as const),
  ]);
}
