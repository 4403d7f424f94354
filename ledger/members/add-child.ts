import { chapterFor, planOnSale } from '../../domain/config/config.js';
import { trackOf } from '../../domain/config/plan.js';
import { Refusal } from '../../domain/refusal.js';
import { openManaged } from '../memberships/managers.js';
import type { Change, Reading } from '../records/ledger.js';
import { lockMember, type Member } from '../records/member.js';
import { visibleMemberships } from '../records/visible.js';
import { createMember } from './create-member.js';

const MOST_DEPENDANTS = 30;

/** Those whose memberships a member manages. */
export function dependantsOf(reading: Reading, memberId: string): Promise<Member[]> {
  const managed = { managers: { some: { memberId } }, AND: visibleMemberships(reading) };
  return reading.db.member.findMany({
    where: { memberships: { some: managed } },
    orderBy: { number: 'asc' },
  });
}

/** A member adds someone with no email, whose membership they then manage. The same name is the same child. */
export async function addChild(
  change: Change,
  parent: string,
  child: { name: string; plan: string; chapter?: string },
): Promise<Member> {
  const { id: parentId } = await lockMember(change, parent);
  const plan = planOnSale(change.config, child.plan);
  const dependants = await dependantsOf(change, parentId);
  const known = dependants.find(({ name }) => name?.toLowerCase() === child.name.toLowerCase());
  if (known) return known;
  if (dependants.length >= MOST_DEPENDANTS) {
    throw new Refusal(
      'against-rules',
      'too_many_dependants',
      `You can add up to ${MOST_DEPENDANTS} people. Ask the club for more.`,
    );
  }
  const member = await createMember(change, { name: child.name }, 'Added by a parent');
  const chapterCode = chapterFor(change.config, plan, child.chapter);
  await openManaged(change, { memberId: member.id, track: trackOf(plan), chapterCode }, parentId);
  return member;
}
