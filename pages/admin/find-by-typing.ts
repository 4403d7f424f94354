import type { Values } from '../../api/http/guard.js';
import { Refusal } from '../../domain/refusal.js';
import { membersCalled } from '../../ledger/members/members-called.js';
import type { Reading } from '../../ledger/records/ledger.js';
import type { Member } from '../../ledger/records/member.js';

/** The member whom staff named in a field, by email, number or whole name, among those whom they may see. */
export async function memberNamedIn(
  reading: Reading,
  values: Values,
  field: string,
): Promise<Member> {
  const typed = values[field];
  if (!typed) throw Refusal.field('member_required', field, 'is required');
  const [member, another] = await membersCalled(reading, typed);
  if (!member) {
    const message = `no member has the email, number or name "${typed.slice(0, 100)}"`;
    // As in the API, staff of some chapters are refused alike whether or not the member exists.
    const kind = reading.viewer?.chapters ? 'forbidden' : 'against-rules';
    throw new Refusal(kind, 'member_not_found', `${field}: ${message}`, [{ field, message }]);
  }
  if (another)
    throw Refusal.field(
      'member_ambiguous',
      field,
      'several members have this name; give an email or a member number',
    );
  return member;
}
