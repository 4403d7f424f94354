// Whether a limited caller can reach what an action names.
import type { Caller } from '../../domain/callers/permissions.js';
import { chapterFor, planNamed } from '../../domain/config/config.js';
import { trackOf } from '../../domain/config/plan.js';
import { isUuid } from '../../domain/fields.js';
import { Refusal } from '../../domain/refusal.js';
import type { Prisma } from '../../prisma/database.js';
import type { Ledger, Reading } from '../records/ledger.js';
import { findMember, lookUpMember } from '../records/member.js';
import * as visible from '../records/visible.js';

type Names = string | undefined | (string | undefined)[];

/** What an action names. A list names nothing: `Ledger.read(caller)` narrows it. */
export interface Subjects {
  member?: Names;
  /** Like `member`, and a member also reaches those whose membership they manage. */
  holder?: Names;
  /** A member with all that they have, in whatever chapter. */
  wholeMember?: Names;
  /** Like `wholeMember`, and a member also reaches their household. */
  editedMember?: Names;
  membership?: Names;
  term?: Names;
  payment?: Names;
  /** A payment with its term, which may have moved to another chapter. */
  wholePayment?: Names;
  application?: Names;
  announcement?: Names;
  message?: Names;
  seat?: Names;
  /** A seat that the caller hands out, and does not merely sit in. */
  seatToGive?: Names;
  /** An email that staff give for a buyer: the member who has it, or else a newcomer. */
  email?: Names;
  /** Where a term is to be put. With no chapter given, it goes to the plan's. */
  place?: { plan?: string; chapter?: string | null };
  /** A purchase to quote. Its dates tell of the membership that it would continue. */
  quoted?: { member: string; plan: string; chapter?: string | null };
}

type Check = (reading: Reading, name: string) => Promise<boolean>;

const member =
  (where: (reading: Reading) => Prisma.MemberWhereInput): Check =>
  async (reading, name) => {
    const id = (await lookUpMember(reading, name))?.id;
    return (
      !!id && (await reading.db.member.count({ where: { AND: [{ id }, where(reading)] } })) > 0
    );
  };

const row =
  (count: (reading: Reading, id: string) => Promise<number>): Check =>
  async (reading, id) =>
    isUuid(id) && (await count(reading, id)) > 0;

const CHECKS: Record<Exclude<keyof Subjects, 'place' | 'quoted'>, Check> = {
  member: member(visible.visibleMembers),
  holder: member((r) => ({
    OR: [visible.visibleMembers(r), { memberships: { some: visible.visibleMemberships(r) } }],
  })),
  wholeMember: member(visible.whollyVisibleMembers),
  editedMember: member((r) =>
    r.viewer?.memberId ? visible.visibleMembers(r) : visible.whollyVisibleMembers(r),
  ),
  membership: row((r, id) =>
    r.db.membership.count({ where: { id, ...visible.visibleMemberships(r) } }),
  ),
  term: row((r, id) => r.db.term.count({ where: { id, ...visible.visibleTerms(r) } })),
  payment: row((r, id) => r.db.payment.count({ where: { id, ...visible.visiblePayments(r) } })),
  wholePayment: row((r, id) =>
    r.db.payment.count({
      where: {
        id,
        AND: visible.visiblePayments(r),
        OR: [{ termId: null }, { term: visible.visibleTerms(r) }],
      },
    }),
  ),
  application: row((r, id) =>
    r.db.application.count({ where: { id, ...visible.visibleApplications(r) } }),
  ),
  announcement: row((r, id) =>
    r.db.announcement.count({ where: { id, ...visible.visibleAnnouncements(r) } }),
  ),
  message: row((r, id) => r.db.message.count({ where: { id, ...visible.visibleMessages(r) } })),
  seat: row((r, id) => r.db.seat.count({ where: { id, ...visible.visibleSeats(r) } })),
  seatToGive: row((r, id) => r.db.seat.count({ where: { id, term: visible.visibleTerms(r) } })),
  email: async (r, email) =>
    !r.viewer?.chapters || !(await lookUpMember(r, email)) || CHECKS.member(r, email),
};

/** Refuses a member, or staff of some chapters, an action that names anything beyond their reach. */
export async function authorise(ledger: Ledger, caller: Caller, subjects: Subjects): Promise<void> {
  const reading = await ledger.read(caller);
  const { place, quoted, ...named } = subjects;
  for (const [kind, names] of Object.entries(named)) {
    for (const name of [names].flat()) {
      if (name !== undefined && !(await CHECKS[kind as keyof typeof CHECKS](reading, name)))
        throw outOfReach(caller);
    }
  }
  if (place && caller.chapters) {
    const { config } = reading;
    const { plan, chapter } = place;
    const target = plan ? chapterFor(config, planNamed(config, plan), chapter) : chapter;
    if (target === null || (target && !caller.chapters.includes(target))) throw outOfReach(caller);
  }
  const continued = quoted && (await membershipContinued(reading, quoted));
  if (continued && !(await CHECKS.membership(reading, continued))) throw outOfReach(caller);
}

async function membershipContinued(
  reading: Reading,
  quoted: NonNullable<Subjects['quoted']>,
): Promise<string | undefined> {
  const { config, db } = reading;
  const plan = planNamed(config, quoted.plan);
  const { id: memberId } = await findMember(reading, quoted.member);
  const chapterCode = chapterFor(config, plan, quoted.chapter);
  const where = { memberId, track: trackOf(plan), chapterCode };
  return (await db.membership.findFirst({ where, select: { id: true } }))?.id;
}

// The same answer whether or not the thing exists, so that nobody learns who is a member.
export function outOfReach({ chapters }: Caller): Refusal {
  return chapters
    ? new Refusal('forbidden', 'outside_chapters', `You are limited to: ${chapters.join(', ')}.`)
    : new Refusal('forbidden', 'not_yours', 'A member reaches only their own data.');
}
