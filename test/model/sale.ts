// What money buys, from the tables in docs/terms.md. `next` is the day after a last day.
import type { Plan } from './club.js';
import { addDays, addMonths, DAY, dayIn, daysFrom, HOUR, midnightIn } from './days.js';
import type { Shown } from './driver.js';

export const NEVER = '9999-12-31';

const periods = new Map<string, string[]>();

export interface Purchase {
  sold: Plan;
  zone: string;
  paidAt: number;
}

export interface Stretch {
  startsAt: number;
  firstDay?: string;
  days: number;
  rolledOver?: boolean;
}

export const nextOf = ({ lastDay }: Shown) => (lastDay ? addDays(lastDay, 1) : NEVER);

export function daysOf(plan: Plan, shown: Shown) {
  if (!shown.lastDay) return Infinity;
  return plan.hours
    ? (shown.endsAt - shown.startsAt) / DAY
    : daysFrom(shown.firstDay, nextOf(shown));
}

/** The first days of a fixed plan's periods, for some years around a day. */
export function boundaries({ starts, months }: Plan, day: string) {
  const first = `${Number(day.slice(0, 4)) - 1}-${starts}`;
  if (!periods.has(first + months))
    periods.set(
      first + months,
      Array.from({ length: 48 / months }, (_, count) => addMonths(first, count * months)),
    );
  return periods.get(first + months);
}

/** The days of a whole period or season, or of one length from `day`. */
export function wholeDays(plan: Plan, day: string) {
  if (plan.kind === 'lifetime') return Infinity;
  if (plan.kind === 'season') return daysFrom(plan.firstDay, plan.lastDay) + 1;
  if (plan.hours) return (plan.hours * HOUR) / DAY;
  const first = plan.kind === 'fixed' ? boundaries(plan, day).findLast((each) => each <= day) : day;
  return plan.days ?? daysFrom(first, addMonths(first, plan.months));
}

function daysOfTerm(plan: Plan, day: string, { renews }: { renews: boolean }) {
  if (plan.kind === 'season') return daysFrom(day, plan.lastDay) + 1;
  if (plan.kind !== 'fixed') return wholeDays(plan, day);
  const ahead = boundaries(plan, day).filter((each) => each > day);
  const off = (each: string) => Math.abs(daysFrom(addMonths(day, plan.months), each));
  return daysFrom(day, renews && off(ahead[1]) <= off(ahead[0]) ? ahead[1] : ahead[0]);
}

/** What someone who holds nothing gets. */
export function joining({ sold, zone, paidAt }: Purchase): Stretch {
  if (sold.hours) return { startsAt: paidAt, days: wholeDays(sold, NEVER) };
  const paidOn = dayIn(zone, paidAt);
  const firstDay = sold.kind === 'season' && paidOn < sold.firstDay ? sold.firstDay : paidOn;
  const rolledOver = !!sold.rollover && paidOn.slice(5) >= sold.rollover;
  const days = rolledOver
    ? daysFrom(paidOn, `${Number(paidOn.slice(0, 4)) + 2}-01-01`)
    : daysOfTerm(sold, firstDay, { renews: false });
  return { startsAt: midnightIn(zone, firstDay), firstDay, days, rolledOver };
}

/** What a purchase buys behind the terms that are held, or null for nothing. */
export function sale(purchase: Purchase, held: Shown[]): Stretch | null {
  const { sold, zone, paidAt } = purchase;
  const fresh = joining(purchase);
  const [last] = held
    .filter(({ firstDay }) => sold.kind !== 'season' || firstDay <= sold.lastDay)
    .sort((a, b) => b.endsAt - a.endsAt);
  if (fresh.days <= 0 || last?.endsAt === Infinity) return null;
  if (!last) return fresh;

  const endOf = ({ startsAt, firstDay, days }: Stretch) =>
    sold.hours || days === Infinity
      ? startsAt + days * DAY
      : midnightIn(zone, addDays(firstDay, days));
  const addsTime = sold.hours
    ? endOf(fresh) > last.endsAt
    : fresh.days > daysFrom(fresh.firstDay, nextOf(last));
  // The day after the old last day follows it without a gap, whichever zones the two were sold in.
  const meets = !sold.hours && paidAt < last.endsAt && fresh.firstDay <= nextOf(last);
  const queues = {
    continuous: fresh.startsAt < last.endsAt || paidAt < last.cutoffAt,
    'after-end': fresh.startsAt < last.endsAt || meets,
    'from-payment': !addsTime || (meets && fresh.firstDay === nextOf(last)),
  }[sold.renewal];
  if (!queues || (sold.kind === 'season' && nextOf(last) < sold.firstDay)) return fresh;

  const firstDay = sold.hours ? undefined : nextOf(last);
  const queued = {
    startsAt: last.endsAt,
    firstDay,
    days: daysOfTerm(sold, firstDay, { renews: true }),
  };
  if (queued.days <= 0) return null;
  return endOf(queued) <= paidAt ? fresh : queued;
}
