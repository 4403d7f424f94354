// Which terms may have something happen, and when, so that a forecast works out only those of its
// page. It may name too many, but never too few.
import { earliest, roughDays } from '../../domain/calendar.js';
import { NO_CHAPTER } from '../../domain/config/config.js';
import type { Reminder } from '../../domain/config/plan.js';
import { dueTime } from '../../domain/messages/occasions.js';
import { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';

export interface Candidate {
  at: Date;
  id: string;
}

export interface Search {
  memberId?: string;
  plan?: string;
  chapter?: string;
  after: Candidate;
  until: Date;
  limit: number;
}

interface Span {
  from: Date;
  to: Date;
}

type Anchor = Reminder['anchor'];

/** When a plan's reminder is due for the terms that share a date. */
interface Slot {
  plan: string;
  anchor: Anchor;
  key: string;
  date: Date;
  zone: string;
  due: Date;
}

export const BEFORE_ANY_ID = '00000000-0000-0000-0000-000000000000';

const DAY_MS = 86_400_000;
// Covers months of uneven length, the hour of sending and clock changes.
const MARGIN_DAYS = 5;
const LARGEST_BATCH = 500;

const { sql, raw, join, empty } = Prisma;
const ANCHORS = {
  start: { date: raw('t.starts_at'), zone: raw('coalesce(t.start_zone, t.time_zone)') },
  end: { date: raw('t.ends_at'), zone: raw('t.time_zone') },
  cutoff: { date: raw('t.cutoff_at'), zone: raw('t.time_zone') },
};
const RUNNING = raw(`t.recorded_state IN ('pending', 'active', 'expiring')`);
const MAY_BE_REMINDED = raw('t.cancellation IS NULL AND (NOT t.followed OR t.auto_renews)');

const daysOn = (from: Date, days: number): Date => new Date(from.getTime() + days * DAY_MS);

/** In the order of time and id. It looks further ahead, and at more, the less that it has found. */
export async function* candidatesOf(reading: Reading, search: Search): AsyncGenerator<Candidate[]> {
  const wanted = conditionOf(reading, search);
  let { after, limit } = search;
  for (let days = 1; after.at < search.until; days *= 4) {
    const span = { from: after.at, to: earliest(daysOn(after.at, days), search.until) };
    const moments = momentsIn(reading, span, wanted, await slotsIn(reading, span, wanted));
    for (; ; limit = Math.min(limit * 2, LARGEST_BATCH)) {
      const batch = await firstOf(reading, moments, after, limit);
      if (batch.length > 0) yield batch;
      after = batch.at(-1) ?? after;
      if (batch.length < limit) break;
    }
    after = { at: span.to, id: BEFORE_ANY_ID };
  }
}

function conditionOf({ viewer }: Reading, { memberId, plan, chapter }: Search): Prisma.Sql {
  return sql`t.cancellation IS DISTINCT FROM 'void'
    ${memberId ? sql`AND t.member_id = ${memberId}::uuid` : empty}
    ${plan ? sql`AND t.plan_code = ${plan}` : empty}
    ${chapter ? sql`AND coalesce(t.chapter_code, ${NO_CHAPTER}) = ${chapter}` : empty}
    ${viewer?.chapters ? sql`AND t.chapter_code = ANY(${viewer.chapters})` : empty}`;
}

/** Terms share few dates, so each date is put through the rules once, and SQL knows no calendar. */
async function slotsIn(reading: Reading, { from, to }: Span, wanted: Prisma.Sql): Promise<Slot[]> {
  const { db, now, config, reminderRules } = reading;
  const rules = [...reminderRules].flatMap(([plan, all]) => all.map((rule) => ({ ...rule, plan })));
  if (rules.length === 0) return [];
  // A reminder that is overdue goes out now.
  const opensNow = from <= now;
  const timings = new Map(rules.map((rule) => [`${rule.anchor} ${rule.offset}`, rule]));
  const searches = [...timings].map(([timing, { anchor, offset }]) => {
    const { date, zone } = ANCHORS[anchor];
    const days = roughDays(offset);
    return sql`
      SELECT DISTINCT ${timing}::text AS timing, t.plan_code AS plan, ${date} AS date, ${zone} AS zone
      FROM term t WHERE ${wanted} AND ${MAY_BE_REMINDED} AND ${date} < ${daysOn(to, MARGIN_DAYS - days)}
        AND (${date} > ${daysOn(from, -MARGIN_DAYS - days)} ${opensNow && anchor !== 'start' ? sql`OR ${RUNNING}` : empty})`;
  });
  const dates = await db.$queryRaw<(Pick<Slot, 'plan' | 'date' | 'zone'> & { timing: string })[]>(
    join(searches, ' UNION ALL '),
  );
  return dates.flatMap(({ timing, plan, date, zone }) => {
    const term = { startsAt: date, endsAt: date, cutoffAt: date, startZone: null, timeZone: zone };
    return (reminderRules.get(plan) ?? []).flatMap((rule) => {
      const { anchor, offset, key } = rule;
      const due =
        timing === `${anchor} ${offset}` && dueTime(term, rule, config.organisation.sendAt);
      return due && due < to && (opensNow || due >= from)
        ? { plan, anchor, key, date, zone, due }
        : [];
    });
  });
}

/** Rows of `at`, the term, and for a reminder its `key` and when it is `due`. */
function momentsIn({ now }: Reading, span: Span, wanted: Prisma.Sql, slots: Slot[]): Prisma.Sql {
  const columns = raw('t.id, t.member_id, t.membership_id');
  const plain = (at: Prisma.Sql, where: Prisma.Sql): Prisma.Sql => sql`
    SELECT ${at} AS at, ${columns}, NULL::text AS key, NULL::timestamptz AS due
    FROM term t WHERE ${wanted} AND ${where}`;
  const change = (date: Prisma.Sql, also = empty): Prisma.Sql =>
    plain(date, sql`${date} >= ${span.from} AND ${date} < ${span.to} ${also}`);
  const unrenewed = raw('AND t.handover_at IS NULL');
  const moments = [
    change(ANCHORS.start.date),
    change(ANCHORS.end.date, unrenewed),
    change(ANCHORS.cutoff.date, unrenewed),
    change(raw('t.stops_at')),
  ];
  if (span.from <= now) {
    const overdue = sql`SELECT term_id FROM message WHERE state = 'scheduled' AND planned AND due_at <= ${now}`;
    moments.push(
      plain(sql`${now}::timestamptz`, sql`t.id IN (${overdue})`),
      plain(sql`${now}::timestamptz`, sql`${RUNNING} AND t.cutoff_at <= ${now}`),
    );
  }
  for (const [anchor, { date, zone }] of Object.entries(ANCHORS)) {
    const own = slots.filter((slot) => slot.anchor === anchor);
    if (own.length === 0) continue;
    const of = <Field extends keyof Slot>(field: Field): Slot[Field][] =>
      own.map((slot) => slot[field]);
    moments.push(sql`
      SELECT greatest(s.due, ${now}), ${columns}, s.key, s.due
      FROM unnest(${of('plan')}::text[], ${of('key')}::text[], ${of('zone')}::text[],
                  ${of('date')}::timestamptz[], ${of('due')}::timestamptz[]) AS s(plan, key, zone, date, due)
      JOIN term t ON ${date} = s.date AND ${zone} = s.zone AND t.plan_code = s.plan
      WHERE ${wanted} AND ${MAY_BE_REMINDED} AND t.created_at <= s.due`);
  }
  return join(moments, ' UNION ALL ');
}

/** A reminder counts if it has a reader. One that is past counts only if it was never planned for them. */
function firstOf(
  { db, now }: Reading,
  moments: Prisma.Sql,
  after: Candidate,
  limit: number,
): Promise<Candidate[]> {
  return db.$queryRaw`
    SELECT at, id FROM (
      SELECT DISTINCT ON (at, id) * FROM (${moments}) moment
      WHERE (at, id) > (${after.at}::timestamptz, ${after.id}::uuid)
      ORDER BY at, id, due DESC NULLS FIRST) c
    WHERE c.key IS NULL OR EXISTS (
      SELECT FROM member reader
      WHERE reader.email IS NOT NULL AND reader.id = ANY(
          ARRAY(SELECT member_id FROM manager WHERE membership_id = c.membership_id)
          || ARRAY[c.member_id, (SELECT contact_id FROM member WHERE id = c.member_id AND email IS NULL)])
        AND (c.due > ${now} OR NOT EXISTS (
          SELECT FROM message
          WHERE term_id = c.id AND key = c.key AND recipient_id = reader.id AND due_at = c.due)))
    ORDER BY at, id LIMIT ${limit}`;
}
