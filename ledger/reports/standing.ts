// How members stand, counting each person once: by the best of their terms and seats.
import { addToInstant, endOfDay, startOfDay, type Day } from '../../domain/calendar.js';
import type { Member, Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import type { LeavingReason } from '../records/member.js';
import { seatedAt } from '../records/seat-filters.js';
import { accessAt, inChapter, inState, NOT_VOID } from '../records/term-filters.js';
import { toTerm, type StoredTerm } from '../records/term.js';
import { visibleApplications, visibleMembers, visibleTerms } from '../records/visible.js';

export const STANDINGS = ['active', 'grace', 'upcoming', 'left', 'lapsed', 'none'] as const;
export type Standing = (typeof STANDINGS)[number];

export const WAITING = ['awaiting-approval', 'awaiting-payment'] as const;

export interface StandingFilter {
  at: Date;
  /** From `matching`. */
  found?: Prisma.MemberWhereInput;
  standing?: Standing;
  /** Those who had left in this way, also while their paid time still runs. */
  left?: LeavingReason | 'any';
  plan?: string;
  chapter?: string;
  /** Only those who have, or had, a term or a seat. A plan or a chapter implies it. */
  placed?: boolean;
  renewed?: boolean;
  /** For `renewed`: only terms whose last day is this or earlier count. */
  endsBy?: Day;
  /** Those who are named on an application in this state. */
  applied?: (typeof WAITING)[number];
  joinedSince?: Day;
}

export interface MemberStanding {
  member: Member;
  standing: Standing;
  /** Their own terms, latest first. */
  terms: StoredTerm[];
  seated: boolean;
}

type Where = Prisma.MemberWhereInput;

function tests(
  reading: Reading,
  { at, plan, chapter }: StandingFilter,
): Record<Exclude<Standing, 'none'>, Where> {
  const place = { AND: [NOT_VOID, visibleTerms(reading), inChapter(chapter)] };
  const term = (where: Prisma.TermWhereInput): Where => ({
    terms: { some: { planCode: plan, AND: [place, where] } },
  });
  const seat = (where: Prisma.SeatWhereInput): Where => ({
    seats: { some: { planCode: plan, term: place, AND: where } },
  });
  const paidUp = { OR: [{ endsAt: null }, { endsAt: { gt: at } }] };
  return {
    active: {
      OR: [
        term({ AND: [accessAt(at), paidUp] }),
        seat({ AND: [seatedAt(at), { OR: [{ endsAt: { not: null } }, { term: paidUp }] }] }),
      ],
    },
    grace: { OR: [term(accessAt(at)), seat(seatedAt(at))] },
    upcoming: term(inState('pending', at)),
    left: { leftAt: { not: null, lte: at } },
    lapsed: { OR: [term({}), seat({ seatedAt: { lte: at } })] },
  };
}

/** Each standing is its own test, and none of the better ones. */
function withStanding(reading: Reading, filter: StandingFilter, standing: Standing): Where {
  const all = tests(reading, filter);
  const better = Object.values(all).slice(0, STANDINGS.indexOf(standing));
  return {
    AND: [standing === 'none' ? {} : all[standing], ...better.map((test) => ({ NOT: test }))],
  };
}

/** Not renewed: a term of theirs ends, and nothing is arranged after it. */
function withRenewal(reading: Reading, filter: StandingFilter): Where {
  const { at, plan, chapter, renewed, endsBy } = filter;
  const { timeZone } = reading.config.organisation;
  const term = (...AND: Prisma.TermWhereInput[]): Where => ({
    terms: {
      some: { planCode: plan, AND: [NOT_VOID, visibleTerms(reading), inChapter(chapter), ...AND] },
    },
  });
  const isLast = { followed: false, autoRenews: false, cancellation: null, endsAt: { not: null } };
  // With no day to go by, a renewal that is far from its own end means that they have renewed.
  const ends = endsBy
    ? { endsAt: { lte: endOfDay(endsBy, timeZone) } }
    : { OR: [{ soldAsRenewal: false }, { endsAt: { lte: addToInstant(at, 'P90D', timeZone) } }] };
  const lapsedLately = { cutoffAt: { lte: at, gt: addToInstant(at, '-P1Y', timeZone) } };
  const { grace: hasAccess, upcoming } = tests(reading, { at });
  const hasNot = {
    OR: [
      term(isLast, ends, accessAt(at)),
      // A junior who is now an adult member has not lapsed.
      { AND: [term(isLast, ends, lapsedLately), { NOT: hasAccess }, { NOT: upcoming }] },
    ],
  };
  return renewed
    ? { AND: [term({ OR: [accessAt(at), inState('pending', at)] }), { NOT: hasNot }] }
    : { ...hasNot, left: null };
}

/** An import says nothing of when someone joined, unless it gives the day. */
function whoJoinedSince({ config }: Reading, day: Day): Where {
  const lt = startOfDay(day, config.organisation.timeZone);
  const isOld = { OR: [{ startsAt: { lt } }, { source: 'legacy' }] };
  return {
    OR: [
      { joinedOn: { gte: day } },
      {
        joinedOn: null,
        OR: [
          { terms: { some: NOT_VOID } },
          { seats: { some: { term: NOT_VOID, seatedAt: { not: null } } } },
        ],
        terms: { none: { AND: [NOT_VOID, isOld] } },
        seats: {
          none: { term: NOT_VOID, OR: [{ seatedAt: { lt } }, { term: { source: 'legacy' } }] },
        },
      },
    ],
  };
}

export function standingWhere(reading: Reading, filter: StandingFilter): Where {
  const { at, found = {}, standing, left, plan, chapter, applied, joinedSince } = filter;
  const placed = filter.placed || (plan ?? chapter) ? tests(reading, filter).lapsed : {};
  const AND = [
    visibleMembers(reading),
    found,
    placed,
    left ? { left: left === 'any' ? undefined : left, leftAt: { lte: at } } : {},
    applied
      ? {
          applying: {
            some: { application: { state: applied, AND: visibleApplications(reading) } },
          },
        }
      : {},
    joinedSince ? whoJoinedSince(reading, joinedSince) : {},
    standing ? withStanding(reading, filter, standing) : {},
    filter.renewed === undefined ? {} : withRenewal(reading, filter),
  ];
  return { mergedIntoId: null, erasedAt: null, AND };
}

/** It stops counting at `most`. */
export function countByStanding(
  reading: Reading,
  filter: StandingFilter,
  most?: number,
): Promise<number> {
  return reading.db.member.count({ where: standingWhere(reading, filter), take: most });
}

export async function standingsOf(
  reading: Reading,
  filter: StandingFilter,
  members: Member[],
): Promise<MemberStanding[]> {
  const { db } = reading;
  const id = { in: members.map((member) => member.id) };
  const passing = async (where: Where): Promise<Set<string>> =>
    new Set(
      (await db.member.findMany({ where: { id, AND: where }, select: { id: true } })).map(
        (member) => member.id,
      ),
    );
  const passed = await Promise.all(Object.values(tests(reading, filter)).map(passing));
  const seated = await passing({
    seats: { some: { ...seatedAt(filter.at), term: visibleTerms(reading) } },
  });
  const terms = await db.term.findMany({
    where: {
      memberId: id,
      planCode: filter.plan,
      AND: [NOT_VOID, visibleTerms(reading), inChapter(filter.chapter)],
    },
    orderBy: { startsAt: 'desc' },
  });
  return members.map((member) => ({
    member,
    standing: STANDINGS[passed.findIndex((ids) => ids.has(member.id))] ?? 'none',
    terms: terms.filter(({ memberId }) => memberId === member.id).map(toTerm),
    seated: seated.has(member.id),
  }));
}
