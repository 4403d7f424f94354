import { Refusal } from '../../domain/refusal.js';
import { audit, changesOf } from '../records/audit.js';
import { lockName, type Change } from '../records/ledger.js';
import { lookUpMember, type Member } from '../records/member.js';

export const MEMBER_KINDS = ['person', 'organisation'] as const;

export interface NewMember {
  email?: string | null;
  name?: string | null;
  kind?: (typeof MEMBER_KINDS)[number];
}

export async function createMember(
  change: Change,
  details: NewMember,
  reason = 'Added by staff',
): Promise<Member> {
  const { email = null, name = null, kind } = details;
  if (email && (await ownerOfEmail(change, email))) throw emailTaken();
  const member = await change.db.member.create({
    data: { email, name, kind, createdAt: change.now },
  });
  await audit(change, {
    action: 'member.created',
    reason,
    memberId: member.id,
    personal: changesOf(null, { email, name }),
  });
  return member;
}

/** Nobody else can take the address until this transaction ends. */
export async function ownerOfEmail(change: Change, email: string): Promise<Member | null> {
  await lockName(change, `email/${email.toLowerCase()}`);
  return lookUpMember(change, email);
}

export function emailTaken(): Refusal {
  const message = 'Another member has this email. If they are one person, merge the two records.';
  return new Refusal('conflict', 'email_taken', message, [{ field: 'email', message }]);
}
