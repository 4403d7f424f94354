import { fieldsOf } from '../../domain/config/field.js';
import { valuesFor, type FieldValue } from '../../domain/people/field-values.js';
import { Refusal } from '../../domain/refusal.js';
import type { Member } from '../../prisma/database.js';
import { joinedDaysOf } from '../records/joined.js';
import type { Reading } from '../records/ledger.js';
import { fieldsSeenBy } from './fields.js';

export interface SeenMember extends Omit<Member, 'fields'> {
  fields: Record<string, FieldValue>;
}

/** Members as `reading.viewer` may see them. `withHidden` gives staff the fields that are no longer configured. */
export async function seenMembers(
  reading: Reading,
  members: Member[],
  { withHidden = false } = {},
): Promise<SeenMember[]> {
  const { viewer, config } = reading;
  const joined = await joinedDaysOf(reading, members);
  const fields = fieldsOf(config);
  return members.map((member) => ({
    ...member,
    joinedOn: joined.get(member.id) ?? null,
    notes: viewer?.memberId ? null : member.notes,
    fields:
      withHidden && !viewer?.memberId
        ? (member.fields as SeenMember['fields'])
        : valuesFor(member.fields, fieldsSeenBy(viewer, member, fields)),
  }));
}

export async function seenMember(
  reading: Reading,
  member: Member,
  options?: { withHidden?: boolean },
): Promise<SeenMember> {
  const [seen] = await seenMembers(reading, [member], options);
  if (!seen) throw Refusal.missing('member', member.id);
  return seen;
}
