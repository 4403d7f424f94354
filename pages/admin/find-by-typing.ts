import { Refusal } from '../../domain/refusal.js';
import { authorise } from '../../ledger/callers/authorise.js';
import type { Member } from '../../ledger/records/member.js';
import { membersCalled } from '../../ledger/members/members-called.js';
import type { Visit } from '../frame/page.js';

/** The member whom staff named in a field, by email, number or whole name, among those whom they may see. */
export async function memberNamedIn(
  visit: Visit,
  field: string,
  reach: 'member' | 'wholeMember' = 'member',
): Promise<Member> {
  const { reading, caller, services, form, query } = visit;
  const typed = form[field] ?? query[field];
  if (!typed) throw Refusal.field('member_required', field, 'is required');
  const [member, another] = await membersCalled(reading, typed);
  if (!member)
    throw Refusal.field(
      'member_not_found',
      field,
      `no member has the email, number or name "${typed.slice(0, 100)}"`,
    );
  if (another)
    throw Refusal.field(
      'member_ambiguous',
      field,
      'several members have this name; give an email or a member number',
    );
  await authorise(services.ledger, caller, { scope: 'members:read' }, { [reach]: member.id });
  return member;
}

export async function optionalMemberIn(visit: Visit, field: string): Promise<string | undefined> {
  return visit.form[field] && (await memberNamedIn(visit, field)).id;
}
