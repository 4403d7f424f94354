// The members list: one row a person, in any order.
import { addToDay, dayBefore, dayOf, type Day } from '../../domain/calendar.js';
import { NO_CHAPTER } from '../../domain/config/config.js';
import { fieldsOf } from '../../domain/config/field.js';
import { trackOf } from '../../domain/config/plan.js';
import { Prisma, type Member } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import {
  standingsOf,
  standingWhere,
  type MemberStanding,
  type StandingFilter,
} from './standing.js';

/** A column's key. That of a field is `field.` and its code. */
export interface Sorting {
  by: string;
  down: boolean;
}

export type Renewal = 'not-yet' | 'renewed' | 'automatic' | 'declined';

export interface ListedMember extends MemberStanding {
  /** Of the term or seat that they have, or had last. */
  plan: string | null;
  chapter: string | null;
  /** Or `life`. */
  paidUntil: Day | null;
  joinedOn: Day | null;
  renewal: Renewal | null;
}

export async function listMembersInOrder(
  reading: Reading,
  filter: StandingFilter,
  { by, down }: Sorting,
  { skip, take }: { skip: number; take: number },
): Promise<ListedMember[]> {
  const { db } = reading;
  const where = standingWhere(reading, filter);
  const direction = down ? 'desc' : 'asc';
  const order = orderOf(reading, by);
  if (!order) {
    const number = { number: direction } as const;
    const orderBy: Prisma.MemberOrderByWithRelationInput[] =
      by === 'number' ? [number] : [{ sortName: direction }, number];
    return listed(reading, filter, await db.member.findMany({ where, orderBy, skip, take }));
  }

  // No index has these orders, so the whole view is read.
  const ids = (await db.member.findMany({ where, select: { id: true } })).map(({ id }) => id);
  const page = await db.$queryRaw<{ id: string }[]>`
    SELECT m.id ${withHeld(reading, filter, ids)}
    ORDER BY ${order} ${Prisma.raw(direction)} NULLS LAST, m.sort_name, m.number OFFSET ${skip} LIMIT ${take}`;
  const members = await db.member.findMany({ where: { id: { in: page.map(({ id }) => id) } } });
  return listed(
    reading,
    filter,
    page.flatMap(({ id }) => members.find((each) => each.id === id) ?? []),
  );
}

const ORDERS = new Map(
  Object.entries({
    email: 'm.email',
    plan: 'held.plan',
    chapter: 'held.chapter',
    paidUntil: 'held.until',
    joinedOn: 'coalesce(m.joined_on, held.joined)',
  }),
);

function orderOf({ config }: Reading, by: string): Prisma.Sql | null {
  const field = fieldsOf(config).find(({ code }) => by === `field.${code}`);
  if (field)
    return ['number', 'date', 'yesNo'].includes(field.type)
      ? Prisma.sql`m.fields -> ${field.code}::text`
      : Prisma.sql`m.search_by_field ->> ${field.code}::text`;
  const order = ORDERS.get(by);
  return order ? Prisma.raw(order) : null;
}

interface Held {
  id: string;
  plan: string | null;
  chapter: string | null;
  /** In the year 9999 for life. */
  until: Date | null;
  joined: Day | null;
  next: Renewal | null;
}

/** What each member's terms and seats come to. `until` is where paid time ends, without grace. */
function withHeld(
  { config, viewer }: Reading,
  { at, plan, chapter }: StandingFilter,
  ids: string[],
): Prisma.Sql {
  const chapters = viewer?.chapters ?? null;
  // A view of one plan or chapter does not show how long a locker or another chapter is paid for.
  const asked = config.plans.find(({ code }) => code === plan);
  const alike = config.plans.filter((each) => !asked || trackOf(each) === trackOf(asked));
  const isAsked = Prisma.sql`own.plan = ANY(${alike.map(({ code }) => code)}::text[])
    AND ${chapter ?? ''} IN ('', coalesce(t.chapter_code, ${NO_CHAPTER}))`;
  const shownFirst = Prisma.sql`${isAsked} DESC, own.plan = ${plan ?? ''} DESC,
    since <= ${at} AND ${at} < until DESC, until DESC`;
  return Prisma.sql`
    FROM member m LEFT JOIN LATERAL (
      SELECT max(until) FILTER (WHERE ${isAsked}) AS until,
        to_char(min(since) AT TIME ZONE ${config.organisation.timeZone}, 'YYYY-MM-DD') AS joined,
        (array_agg(own.plan ORDER BY ${shownFirst}))[1] AS plan,
        (array_agg(t.chapter_code ORDER BY ${shownFirst}))[1] AS chapter,
        (array_agg(CASE WHEN t.auto_renews THEN 'automatic' WHEN t.cancellation = 'at-end' THEN 'declined'
          WHEN since > ${at} THEN 'renewed' END ORDER BY ${isAsked} DESC, until DESC))[1] AS next
      FROM (
        SELECT id AS term_id, plan_code AS plan, starts_at AS since, NULL::timestamptz AS ends, NULL::timestamptz AS left_at
        FROM term WHERE member_id = m.id
        UNION ALL
        SELECT term_id, plan_code, seated_at, ends_at, canceled_at FROM seat WHERE member_id = m.id
      ) own JOIN term t ON t.id = own.term_id,
      least(coalesce(own.ends, t.ends_at), own.left_at, t.stops_at, '9999-12-31Z') AS until
      WHERE since < until AND t.cancellation IS DISTINCT FROM 'void'
        AND (${chapters}::text[] IS NULL OR t.chapter_code = ANY(${chapters}::text[]))
    ) held ON true WHERE m.id = ANY(${ids}::uuid[])`;
}

export async function listed(
  reading: Reading,
  filter: StandingFilter,
  members: Member[],
): Promise<ListedMember[]> {
  const { db, config } = reading;
  const { at, plan, chapter, endsBy = daysAhead(reading, at) } = filter;
  const ids = members.map(({ id }) => id);
  const [standings, held, unrenewed] = await Promise.all([
    standingsOf(reading, filter, members),
    db.$queryRaw<Held[]>`SELECT m.id, held.* ${withHeld(reading, filter, ids)}`,
    db.member.findMany({
      where: {
        ...standingWhere(reading, { at, plan, chapter, endsBy, renewed: false }),
        id: { in: ids },
      },
      select: { id: true },
    }),
  ]);
  return standings.map((row) => {
    const { id, joinedOn, left } = row.member;
    const {
      plan = null,
      chapter = null,
      until,
      joined,
      next,
    } = held.find((each) => each.id === id) ?? {};
    const isCurrent = !left && ['active', 'grace'].includes(row.standing);
    const renewal = unrenewed.some((each) => each.id === id) ? 'not-yet' : next;
    return {
      ...{ ...row, plan, chapter, joinedOn: joinedOn ?? joined ?? null },
      paidUntil: until
        ? until.getUTCFullYear() === 9999
          ? 'life'
          : dayBefore(until, config.organisation.timeZone)
        : null,
      renewal: (isCurrent && renewal) || null,
    };
  });
}

/** A term counts as unrenewed from 90 days before its end, unless a day is given. */
export function daysAhead({ config }: Pick<Reading, 'config'>, at: Date): Day {
  return addToDay(dayOf(at, config.organisation.timeZone), 'P90D');
}
