// The rules of `domain/terms/term.ts` as SQL conditions. A property test holds the two together.
import {
  addToDay,
  dayOf,
  daysDuration,
  endOfDay,
  startOfDay,
  type Day,
} from '../../domain/calendar.js';
import { NO_CHAPTER } from '../../domain/config/config.js';
import type { TermState } from '../../domain/terms/term.js';
import type { Prisma } from '../../prisma/database.js';
import type { Reading } from './ledger.js';

type Where = Prisma.TermWhereInput;

function unended(column: 'stopsAt' | 'endsAt' | 'accessEndsAt', at: Date): Where {
  return { OR: [{ [column]: null }, { [column]: { gt: at } }] };
}

/** Lists and counts leave out what was entered by mistake. */
export const NOT_VOID: Where = { OR: [{ cancellation: null }, { cancellation: { not: 'void' } }] };

export function inState(state: TermState, at: Date): Where {
  if (state === 'cancelled') return { stopsAt: { lte: at } };
  const running = { startsAt: { lte: at }, handoverAt: null };
  const conditions: Record<typeof state, Where> = {
    pending: { startsAt: { gt: at } },
    renewed: { startsAt: { lte: at }, handoverAt: { not: null } },
    active: { ...running, ...unended('endsAt', at) },
    expiring: { ...running, endsAt: { lte: at }, cutoffAt: { gt: at } },
    expired: { ...running, cutoffAt: { lte: at } },
  };
  return { AND: [unended('stopsAt', at), conditions[state]] };
}

export function accessAt(at: Date): Where {
  return { startsAt: { lte: at }, ...unended('accessEndsAt', at) };
}

export function noAccessAt(at: Date): Where {
  return { OR: [{ startsAt: { gt: at } }, { accessEndsAt: { lte: at } }] };
}

/** Access at any moment of a day. A term that was cancelled before it began never gave any. */
export function accessOnDay({ db, config }: Reading, day: Day): Where {
  const { timeZone } = config.organisation;
  const begun = { OR: [{ accessEndsAt: null }, { accessEndsAt: { gt: db.term.fields.startsAt } }] };
  return {
    startsAt: { lt: endOfDay(day, timeZone) },
    AND: [unended('accessEndsAt', startOfDay(day, timeZone)), begun],
  };
}

/** Active, with a last day no more than `days` from today. */
export function expiringWithin(reading: Reading, days: number): Where {
  return { AND: [inState('active', reading.now), { endsAt: { lte: endOfDayIn(reading, days) } }] };
}

/** Those whom the office should ask: ending soon or in grace, and with nothing else arranged. */
export function upForRenewal(reading: Reading, days: number): Where {
  const ending = { endsAt: { lte: endOfDayIn(reading, days) } };
  return {
    AND: [accessAt(reading.now), ending],
    followed: false,
    autoRenews: false,
    cancellation: null,
  };
}

export function inChapter(chapter: string | undefined): Where {
  return { chapterCode: chapter === NO_CHAPTER ? null : chapter };
}

export function endOfDayIn({ config, now }: Reading, days: number): Date {
  const { timeZone } = config.organisation;
  return endOfDay(addToDay(dayOf(now, timeZone), daysDuration(days)), timeZone);
}

/** Both days are included. */
export function withinDays({ config }: Reading, from?: Day, to?: Day): { gte?: Date; lt?: Date } {
  const { timeZone } = config.organisation;
  return {
    gte: from ? startOfDay(from, timeZone) : undefined,
    lt: to ? endOfDay(to, timeZone) : undefined,
  };
}

/** Leaves out a membership that only a mistake made. */
export const REAL_MEMBERSHIP: Prisma.MembershipWhereInput = {
  OR: [{ terms: { none: {} } }, { terms: { some: NOT_VOID } }],
};
