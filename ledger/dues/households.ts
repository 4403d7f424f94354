// All that decides what a household owes, read for many at once.
import { Refusal } from '../../domain/refusal.js';
import type { SeatChoice } from '../../domain/seats/kinds.js';
import { toApplication, WITH_APPLICANTS, type Application } from '../records/application.js';
import type { Change, Reading } from '../records/ledger.js';
import { findMember, type Member } from '../records/member.js';
import { retrack } from '../records/retrack.js';
import { toTerm, type StoredTerm } from '../records/term.js';

export interface Held {
  memberId: string;
  track: string;
  chapterCode: string | null;
  terms: StoredTerm[];
}

/** A contact and those whom they act for, or one member alone. */
export interface Household {
  contactId: string;
  members: Member[];
  memberships: Held[];
  /** By term. */
  mixes: Map<string, SeatChoice[]>;
  applications: Application[];
}

/** By the id of everyone in them. */
export async function readHouseholds(
  { db }: Reading,
  people: Pick<Member, 'id' | 'contactId'>[],
): Promise<Map<string, Household>> {
  const contacts = { in: [...new Set(people.map(({ id, contactId }) => contactId ?? id))] };
  const members = await db.member.findMany({
    where: { OR: [{ id: contacts }, { contactId: contacts }] },
    orderBy: { number: 'asc' },
  });
  const households = new Map<string, Household>();
  for (const member of members) {
    const contactId = member.contactId ?? member.id;
    const household: Household = households.get(contactId) ?? {
      ...{ contactId, members: [], memberships: [], applications: [] },
      mixes: new Map(),
    };
    household.members.push(member);
    households.set(contactId, household).set(member.id, household);
  }

  const memberId = { in: members.map(({ id }) => id) };
  const memberships = await db.membership.findMany({
    where: { memberId },
    include: {
      terms: { orderBy: { position: 'asc' }, include: { seating: { select: { mix: true } } } },
    },
  });
  for (const { terms, ...key } of memberships) {
    const household = households.get(key.memberId);
    household?.memberships.push({ ...key, terms: terms.map(toTerm) });
    for (const { id, seating } of terms)
      if (seating) household?.mixes.set(id, seating.mix as unknown as SeatChoice[]);
  }
  const applications = await db.application.findMany({
    where: { memberId, state: { in: ['awaiting-approval', 'awaiting-payment', 'lapsed'] } },
    include: WITH_APPLICANTS,
    orderBy: { number: 'desc' },
  });
  for (const each of applications)
    households.get(each.memberId ?? '')?.applications.push(toApplication(each));
  return households;
}

export async function readHousehold(reading: Reading, name: string): Promise<Household> {
  const member = await findMember(reading, name);
  const household = (await readHouseholds(reading, [member])).get(member.id);
  if (!household) throw Refusal.missing('member', name);
  return household;
}

/** In one order, so that two who lock many cannot wait for each other. */
export async function lockHouseholds(
  change: Change,
  people: Pick<Member, 'id' | 'contactId'>[],
): Promise<void> {
  const contacts = people.map(({ id, contactId }) => contactId ?? id);
  const locked = await change.db.$queryRaw<{ id: string }[]>`
    SELECT id FROM member WHERE id = ANY(${contacts}::uuid[]) OR contact_id = ANY(${contacts}::uuid[])
    ORDER BY id FOR NO KEY UPDATE`;
  await retrack(
    change,
    locked.map(({ id }) => id),
  );
}
