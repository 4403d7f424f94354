// The dashboard's numbers.
import {
  addToDay,
  addToInstant,
  dayOf,
  startOfDay,
  withDayOfMonth,
  type Day,
} from '../../domain/calendar.js';
import type { Reading } from '../records/ledger.js';
import { NOT_VOID } from '../records/term-filters.js';
import { visiblePayments, visibleTerms } from '../records/visible.js';
import { countWithAccess } from './standing.js';

export interface Headcount {
  day: Day;
  count: number;
}

/** Members at the start of each of the last twelve months, and now. */
export async function headcounts(reading: Reading): Promise<Headcount[]> {
  const { timeZone } = reading.config.organisation;
  const today = dayOf(reading.now, timeZone);
  const points = Array.from({ length: 12 }, (_, index) =>
    addToDay(withDayOfMonth(today, 1), `-P${11 - index}M`),
  );
  const counts: Headcount[] = [];
  // One at a time, so that a dashboard never takes the whole pool.
  for (const day of points)
    counts.push({ day, count: await countWithAccess(reading, startOfDay(day, timeZone)) });
  return [...counts, { day: today, count: await countWithAccess(reading, reading.now) }];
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
