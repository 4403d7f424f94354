// The dashboard's numbers.
import {
  addToDay,
  addToInstant,
  dayOf,
  startOfDay,
  withDayOfMonth,
  type Day,
} from '../../domain/calendar.js';
import { Prisma } from '../../prisma/database.js';
import type { Reading } from '../records/ledger.js';
import { NOT_VOID } from '../records/term-filters.js';
import { visiblePayments, visibleTerms } from '../records/visible.js';
import { queryAll } from './counted-terms.js';
import { sinceJoining } from './spans.js';

export interface Headcount {
  day: Day;
  count: number;
}

/** Members at the start of each of the last twelve months, and now: the report's own counts. */
export async function headcounts(reading: Reading): Promise<Headcount[]> {
  const { now, config } = reading;
  const { timeZone } = config.organisation;
  const today = dayOf(now, timeZone);
  const monthsAgo = (count: number): Day => addToDay(withDayOfMonth(today, 1), `-P${count}M`);
  const eveOf = (day: Day): Date => new Date(startOfDay(day, timeZone).getTime() - 1);
  const firsts = Array.from({ length: 12 }, (_, index) => monthsAgo(11 - index));
  const period = { from: monthsAgo(11), to: today, eve: eveOf(monthsAgo(11)), close: now };
  const tests = [...firsts.map(eveOf), now].map(
    (at) => Prisma.sql`bool_or(since <= ${at} AND ${at} < until)`,
  );
  const rows = await queryAll<{ count: number }>(
    reading,
    Prisma.sql`
    SELECT (count(*) FILTER (WHERE was_member))::int AS count FROM (
      SELECT ARRAY[${Prisma.join(tests)}] AS answers
      FROM (${sinceJoining(reading, period)}) span GROUP BY member_id
    ) person, unnest(answers) WITH ORDINALITY point (was_member, place)
    GROUP BY place ORDER BY place`,
  );
  return [...firsts, today].map((day, index) => ({ day, count: rows[index]?.count ?? 0 }));
}

/** Of the terms that ended in the past year, leaving out those still undecided in grace. */
export async function renewalRate(reading: Reading): Promise<{ renewed: number; ended: number }> {
  const { db, now } = reading;
  const ended = {
    AND: [NOT_VOID, visibleTerms(reading)],
    endsAt: { gt: yearAgo(reading), lte: now },
    trial: false,
    // An old list shows who had lapsed, but not the terms that its other members had renewed.
    NOT: { source: 'legacy', endsAt: { lte: db.term.fields.createdAt } },
  };
  const renewed = await db.term.count({ where: { ...ended, followed: true } });
  const lost = await db.term.count({
    where: { ...ended, followed: false, accessEndsAt: { lte: now } },
  });
  return { renewed, ended: renewed + lost };
}

/** What was paid in the past year, less what went back, in each currency. */
export async function revenue(reading: Reading): Promise<{ currency: string; amount: number }[]> {
  const sums = await reading.db.payment.groupBy({
    by: ['currency'],
    where: {
      ...visiblePayments(reading),
      paidAt: { gt: yearAgo(reading), lte: reading.now },
      status: { in: ['paid', 'partly-refunded', 'disputed'] },
    },
    _sum: { amount: true, refunded: true },
  });
  return sums.map(({ currency, _sum }) => ({
    currency,
    amount: Number(_sum.amount) - Number(_sum.refunded),
  }));
}

function yearAgo({ now, config }: Reading): Date {
  return addToInstant(now, '-P1Y', config.organisation.timeZone);
}
