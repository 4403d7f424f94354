// Whom an announcement is for: the members list's own filters, and whoever gets their mail.
import { NO_CHAPTER, planNamed } from '../../domain/config/config.js';
import { answer } from '../../domain/groups/answer.js';
import type { Suppression } from '../../domain/messages/occasions.js';
import { Refusal } from '../../domain/refusal.js';
import { holdingsOf } from '../access/holdings.js';
import { matching, type MemberSearch } from '../members/search.js';
import type { Reading } from '../records/ledger.js';
import { isGone, type Member } from '../records/member.js';
import { standingWhere, type StandingFilter } from '../reports/standing.js';

export interface Audience
  extends
    MemberSearch,
    Pick<
      StandingFilter,
      'standing' | 'plan' | 'chapter' | 'renewed' | 'endsBy' | 'applied' | 'joinedSince'
    > {
  group?: string;
  /** Ids. */
  members?: string[];
}

const PAGE = 1000;

/** One page of the list. `reading.viewer` has the writer's chapter limit. */
export async function addresseesAfter(
  reading: Reading,
  audience: Audience,
  after: number,
): Promise<{ recipients: string[]; unreached: number; next: number | null }> {
  const { db, config, now: at, viewer } = reading;
  const { group, members: ids, plan, chapter } = audience;
  if (audience.endsBy && audience.renewed === undefined)
    throw Refusal.field('field_required', 'renewed', 'is required with a day that terms end by');
  if (plan) planNamed(config, plan);
  if (chapter && chapter !== NO_CHAPTER && !config.chapters.some(({ code }) => code === chapter))
    throw Refusal.missing('chapter', chapter);
  if (group && !config.groups.some(({ code }) => code === group))
    throw Refusal.missing('group', group);
  // Every chapter sees a newcomer, but none may write to those who are not its own.
  const where = standingWhere(reading, {
    ...audience,
    at,
    found: await matching(reading, audience),
    placed: !!viewer?.chapters,
  });
  // Someone who was chosen may have been merged into another record since.
  const merged = ids
    ? await db.member.findMany({
        where: { id: { in: ids }, mergedIntoId: { not: null } },
        select: { mergedIntoId: true },
      })
    : [];
  const chosen = ids && [...ids, ...merged.flatMap(({ mergedIntoId }) => mergedIntoId ?? [])];
  const listed = await db.member.findMany({
    where: { ...where, id: chosen && { in: chosen }, number: { gt: after } },
    select: { ...REACH, number: true, contact: { select: REACH } },
    orderBy: { number: 'asc' },
    take: PAGE,
  });

  const holdings = group
    ? await holdingsOf(
        reading,
        listed.map(({ id }) => id),
        at,
      )
    : null;
  const members = listed.filter(({ id }) => {
    const held = holdings?.get(id);
    return (
      !group ||
      (held && answer(reading, held, { at, chapters: viewer?.chapters }).groups.includes(group))
    );
  });
  // Release 0.1 made a parent the manager of a child's membership, and no contact.
  const managers = await db.manager.findMany({
    where: {
      membership: {
        memberId: {
          in: members.filter(({ email, contact }) => !email && !contact).map(({ id }) => id),
        },
      },
    },
    select: { member: { select: REACH }, membership: { select: { memberId: true } } },
  });
  const reached = members.map((member) => {
    if (member.left || !member.announcements) return [];
    const managing = managers
      .filter(({ membership }) => membership.memberId === member.id)
      .map((each) => each.member);
    return (member.email ? [member] : member.contact ? [member.contact] : managing)
      .filter((each) => !reasonNotToWrite(each))
      .map(({ id }) => id);
  });
  return {
    recipients: [...new Set(reached.flat())],
    unreached: reached.filter(({ length }) => length === 0).length,
    next: listed[PAGE - 1]?.number ?? null,
  };
}

const REACH = { id: true, email: true, left: true, mailStop: true, announcements: true } as const;

/** A contact who has only resigned still gets their children's mail. */
export function reasonNotToWrite(member: Pick<Member, keyof typeof REACH>): Suppression | null {
  if (isGone(member)) return 'left';
  if (!member.email) return 'no-email';
  if (member.mailStop === 'bounced' || member.mailStop === 'complained') return member.mailStop;
  return member.announcements ? null : 'opted-out';
}

export interface AudienceCount {
  recipients: number;
  /** Members on the list who have left or opted out, or have no address that works. */
  unreached: number;
  /** Someone to preview it for. */
  first?: string;
}

export async function countAudience(reading: Reading, audience: Audience): Promise<AudienceCount> {
  const { all, unreached } = await addressees(reading, audience);
  const [first] = all;
  return { recipients: all.size, unreached, first };
}

/** Those of the recipients whom the list still reaches, for themselves or for someone whose mail they get. */
export async function stillAddressed(
  reading: Reading,
  audience: Audience,
  recipients: string[],
): Promise<Set<string>> {
  const { db } = reading;
  const among = { in: recipients };
  const wards = await db.member.findMany({ where: { contactId: among }, select: { id: true } });
  const managed = await db.manager.findMany({
    where: { memberId: among },
    select: { membership: { select: { memberId: true } } },
  });
  const members = [
    ...recipients,
    ...wards.map(({ id }) => id),
    ...managed.map(({ membership }) => membership.memberId),
  ];
  return (await addressees(reading, { ...audience, members })).all;
}

async function addressees(
  reading: Reading,
  audience: Audience,
): Promise<{ all: Set<string>; unreached: number }> {
  const all = new Set<string>();
  let unreached = 0;
  for (let after: number | null = 0; after !== null;) {
    const page = await addresseesAfter(reading, audience, after);
    for (const id of page.recipients) all.add(id);
    unreached += page.unreached;
    after = page.next;
  }
  return { all, unreached };
}
