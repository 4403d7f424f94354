// What a limited caller can see, as conditions that every list adds to its own.
import type { Prisma } from '../../prisma/database.js';
import type { Reading } from './ledger.js';

/** A member, and those whose contact they are. */
function inHouseholdOf(id: string): Prisma.MemberWhereInput {
  return { OR: [{ id }, { contactId: id }] };
}

export function visibleMemberships({ viewer }: Reading): Prisma.MembershipWhereInput {
  const { memberId, chapters } = viewer ?? {};
  if (memberId)
    return { OR: [{ member: inHouseholdOf(memberId) }, { managers: { some: { memberId } } }] };
  return chapters ? { chapterCode: { in: chapters } } : {};
}

export function visibleTerms(reading: Reading): Prisma.TermWhereInput {
  const { memberId, chapters } = reading.viewer ?? {};
  if (memberId) return { membership: visibleMemberships(reading) };
  return chapters ? { chapterCode: { in: chapters } } : {};
}

export function visibleMembers({ viewer }: Reading): Prisma.MemberWhereInput {
  if (viewer?.memberId) return inHouseholdOf(viewer.memberId);
  if (!viewer?.chapters) return {};
  const here = { chapterCode: { in: viewer.chapters } };
  const isHere = [
    { memberships: { some: here } },
    { managing: { some: { membership: here } } },
    { seats: { some: { term: here } } },
  ];
  const isNew = { memberships: { none: {} }, managing: { none: {} }, seats: { none: {} } };
  return {
    OR: [
      ...isHere,
      { household: { some: { OR: isHere } } },
      // A newcomer has no chapter yet, and any chapter may sell them a first term.
      {
        ...isNew,
        household: { every: isNew },
        OR: [{ contactId: null }, { contact: { OR: [isNew, ...isHere] } }],
      },
    ],
  };
}

/** Those who have nothing outside the viewer's chapters, so that acting on them touches no other. */
export function whollyVisibleMembers(reading: Reading): Prisma.MemberWhereInput {
  const { viewer } = reading;
  if (viewer?.memberId) return { id: viewer.memberId };
  if (!viewer?.chapters) return {};
  const elsewhere = { OR: [{ chapterCode: null }, { chapterCode: { notIn: viewer.chapters } }] };
  const isOnlyHere = {
    memberships: { none: elsewhere },
    managing: { none: { membership: elsewhere } },
    seats: { none: { term: elsewhere } },
    invitations: { none: { status: 'created', term: elsewhere } },
    paymentsMade: { none: elsewhere },
    // An assignment counts in every chapter.
    assignments: { none: { endedAt: null } },
  };
  // Whoever has a contact's mailbox acts for the household.
  return { ...isOnlyHere, household: { every: isOnlyHere }, AND: visibleMembers(reading) };
}

export function visiblePayments({ viewer }: Reading): Prisma.PaymentWhereInput {
  const { memberId, chapters } = viewer ?? {};
  if (memberId) return { OR: [{ member: inHouseholdOf(memberId) }, { payerId: memberId }] };
  return chapters ? { chapterCode: { in: chapters } } : {};
}

export function visibleMessages(reading: Reading): Prisma.MessageWhereInput {
  const { memberId, chapters } = reading.viewer ?? {};
  if (memberId) return { recipientId: memberId };
  return chapters
    ? { OR: [{ term: visibleTerms(reading) }, { application: visibleApplications(reading) }] }
    : {};
}

export function visibleSeats(reading: Reading): Prisma.SeatWhereInput {
  const { memberId, chapters } = reading.viewer ?? {};
  if (memberId)
    return { OR: [{ member: inHouseholdOf(memberId) }, { term: visibleTerms(reading) }] };
  return chapters ? { term: visibleTerms(reading) } : {};
}

export function visibleApplications({ viewer }: Reading): Prisma.ApplicationWhereInput {
  const { memberId, chapters } = viewer ?? {};
  if (memberId) return { member: inHouseholdOf(memberId) };
  return chapters ? { chapterCode: { in: chapters } } : {};
}

/** Limited staff see those that reach no further than they do. */
export function visibleAnnouncements({ viewer, config }: Reading): Prisma.AnnouncementWhereInput {
  const own = viewer?.chapters;
  if (!own) return {};
  const others = config.chapters.map(({ code }) => code).filter((code) => !own.includes(code));
  return { chapters: { hasSome: own }, NOT: { chapters: { hasSome: others } } };
}
