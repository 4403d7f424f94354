import { answer, type Holdings } from '../../domain/groups/answer.js';
import { Refusal } from '../../domain/refusal.js';
import type { Prisma } from '../../prisma/database.js';
import { holdingsOf } from '../access/holdings.js';
import type { Reading } from '../records/ledger.js';
import { everyRow, listingOf, windowOf, type Listing, type ListRequest } from '../records/lists.js';
import type { Member } from '../records/member.js';
import { accessAt } from '../records/term-filters.js';
import { visibleMembers } from '../records/visible.js';

/** Who is in a group at an instant, by the same rules as the access check. */
export async function listGroupMembers(
  reading: Reading,
  { group, at }: { group: string; at: Date },
  page: ListRequest,
): Promise<Listing<Member>> {
  const { config, viewer } = reading;
  if (!config.groups.some(({ code }) => code === group)) throw Refusal.missing('group', group);
  const plans = config.grants.filter((grant) => grant.group === group).map(({ plan }) => plan);
  const OR = [...mayHold(plans, at), { assignments: { some: { groupCode: group } } }];
  const found: Member[] = [];
  for await (const { member, holdings } of withHoldings(reading, { where: { OR }, at }, page)) {
    if (answer(reading, holdings, { at, chapters: viewer?.chapters }).groups.includes(group))
      found.push(member);
    if (found.length > page.limit) break;
  }
  return listingOf(found, page, ({ number }) => number);
}

/** Narrows the members to look at. It may let too many through, but never too few. */
export function mayHold(plans: string[], at: Date): Prisma.MemberWhereInput[] {
  const onPlan = [
    { planCode: { in: plans } },
    { planChanges: { some: { fromPlanCode: { in: plans } } } },
  ];
  return [
    { terms: { some: { AND: [accessAt(at), { OR: onPlan }] } } },
    { seats: { some: { planCode: { in: plans } } } },
  ];
}

export function withHoldings(
  reading: Reading,
  { where, at }: { where: Prisma.MemberWhereInput; at: Date },
  start: Partial<ListRequest> = {},
): AsyncGenerator<{ member: Member; holdings: Holdings }> {
  return everyRow(async ({ limit, cursor = start.cursor }) => {
    const { after, direction, take } = windowOf({ limit, cursor, order: start.order });
    const members = await reading.db.member.findMany({
      where: { number: after, mergedIntoId: null, AND: [where, visibleMembers(reading)] },
      orderBy: { number: direction },
      take,
    });
    const all = await holdingsOf(
      reading,
      members.map(({ id }) => id),
      at,
    );
    const rows = members.map((member) => ({
      member,
      holdings: all.get(member.id) ?? { sources: [], records: [] },
    }));
    return listingOf(rows, { limit }, ({ member }) => member.number);
  });
}
